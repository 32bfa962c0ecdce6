// Unlike the global timer, this one goes on while a test fakes the clock.
export { setTimeout as sleep } from "node:timers/promises";
