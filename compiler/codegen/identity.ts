// Objects that are compared by identity, where their values were surely meant.
import { CallbacksLayer } from "./callbacks.js";

export class IdentityLayer extends CallbacksLayer {}
