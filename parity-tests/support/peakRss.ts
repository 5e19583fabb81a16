import fs from 'node:fs';

/** This process's peak memory, in bytes. On Linux, `maxRSS` would start from the size of its parent. */
export function peakRss(): number {
  if (process.platform !== 'linux') return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))![1]) * 1024;
}
