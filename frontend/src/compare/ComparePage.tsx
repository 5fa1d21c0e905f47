export function ComparePage(_: object) {
  return null;
}
