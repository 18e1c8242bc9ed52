export async function timed<T>(work: () => T | Promise<T>) {
  const [startMs, startCpu] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(startCpu);
  return { result, ms: performance.now() - startMs, cpuMs: (user + system) / 1000 };
}
