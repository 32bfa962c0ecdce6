import { saveSlots } from "./slot";

@unmanaged
class Task {
  constructor(
    public subject: usize,
    public run: (subject: usize) => void,
    public next: Task | null,
  ) {}
}

let tasks: Task | null = null;
// Where no code sets this, the optimiser removes the loop.
let hasTasks = false;

export function atEndOfCall(subject: usize, run: (subject: usize) => void): void {
  hasTasks = true;
  tasks = new Task(subject, run, tasks);
}

export function finishCall(): void {
  // A task may add further tasks.
  for (let task = tasks; hasTasks && task; task = tasks) {
    tasks = task.next;
    task.run(task.subject);
  }
  saveSlots();
}
