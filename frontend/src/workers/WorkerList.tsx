export function WorkerList() {
  return null;
}
