export function NoWorkers() {
  return null;
}
