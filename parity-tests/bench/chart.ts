import { ratio, type Result } from './report';

const [LEFT, WIDTH, ROW, TOP] = [310, 400, 24, 40];

/** A bar for each workload's ratio, as SVG. The line is the peer, and each tick the target. */
export function drawChart(title: string, results: Result[]): string {
  const ratios = results.map(ratio);
  const x = (value: number) => (LEFT + (value / Math.max(2.5, ...ratios.map((it) => it.value))) * WIDTH).toFixed(1);
  const height = TOP + results.length * ROW + 30;
  const rows = results.map(({ workload }, i) => {
    const { value, peer } = ratios[i];
    const y = TOP + i * ROW;
    return `<text x="${LEFT - 8}" y="${y + 13}" text-anchor="end">${workload.title}</text>
<path d="M${LEFT} ${y}H${x(value)}v17H${LEFT}z" fill="${value >= workload.target ? '#2a9d8f' : '#e9a23b'}"/>
<path d="M${x(workload.target)} ${y}v17" stroke="#222" stroke-width="2"/>
<text x="${x(Math.max(value, workload.target))}" dx="6" y="${y + 13}">${value.toFixed(2)}× ${peer}</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${LEFT + WIDTH + 150}" height="${height}" font-family="sans-serif" font-size="12" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-size="14" font-weight="bold">${title}</text>
${rows.join('\n')}
<path d="M${x(1)} ${TOP - 4}V${height - 28}" stroke="#222" stroke-dasharray="3"/>
<text x="${x(1)}" y="${height - 12}" text-anchor="middle">dashed: as fast as the peer; solid: the target</text>
</svg>
`;
}
