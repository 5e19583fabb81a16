export function table(headings: string[], rows: [string, ...number[]][]): string;
