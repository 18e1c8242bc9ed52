export function repeatedArgument(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}
