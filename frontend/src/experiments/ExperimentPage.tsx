export function ExperimentPage(_: { id: string }) {
  return null;
}
