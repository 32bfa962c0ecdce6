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

export function atEndOfCall(subject: usize, run: (subject: usize) => void): void {
  tasks = new Task(subject, run, tasks);
}

export function finishCall(): void {
  // A task may add further tasks.
  for (let task = tasks; task; task = tasks) {
    tasks = task.next;
    task.run(task.subject);
  }
  saveSlots();
}
