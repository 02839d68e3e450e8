import { readFileSync } from 'node:fs';

function ticks(): [worked: number, stolen: number] {
  const [user, nice, system, , , irq, softIrq, stolen] = readFileSync('/proc/stat', 'utf8')
    .split(/\s+/, 9)
    .slice(1)
    .map(Number);
  return [user + nice + system + irq + softIrq, stolen];
}

/** Returns a function for the percentage of wanted CPU time that the hypervisor has withheld since. */
export function watchSteal(): () => number {
  const before: number[] = ticks();
  return () => {
    const [worked, stolen] = ticks().map((count, index) => count - before[index]);
    return Math.round((100 * stolen) / (worked + stolen));
  };
}
