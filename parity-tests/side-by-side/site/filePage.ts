import type { Entry, Page, Row, Status } from '../align/align';
import type { Piece, SourceFile } from '../outline/Outline';
import { count, entriesOf, LABELS } from '../report';
import type { Line } from './Highlighter';
import { escape, frame, prose } from './html';
import type { Links } from './Links';

type Range = Pick<Piece, 'file' | 'first' | 'last'>;

/** Renders one file of the port beside its upstream. */
export function filePage(page: Page, links: Links, highlighted: Map<SourceFile, Line[]>): string {
  const files = page.port === null ? page.upstream : [...page.upstream, page.port];

  function code({ file, first, last }: Range): string {
    let html = '';
    for (let n = first; n <= last; n++) {
      const line = highlighted.get(file)![n];
      // Indentation is a margin, so that a wrapped line continues under its own start.
      const indent = Math.max(0, file.lines[n].search(/\S/));
      html += `<div class="line${line.isComment ? ' comment' : ''}" data-n="${n + 1}" style="--in:${indent}">`;
      html += `<code>${' '.repeat(indent)}${line.html}</code></div>`;
    }
    return html;
  }

  function cell(side: 'upstream' | 'port', ranges: Range[], note = ''): string {
    let file = side === 'upstream' ? page.upstream[0] : page.port;
    const pieces = ranges.map((range, i) => {
      const label = range.file === file ? '' : `<div class="from">${escape(range.file.path)}</div>`;
      const follows = range.file === file && range.first === ranges[i - 1]?.last + 1;
      file = range.file;
      return `<div class="piece${follows || i === 0 ? '' : ' apart'}">${label}${code(range)}</div>`;
    });
    return `<div class="cell ${side}${ranges.length === 0 ? ' empty' : ''}">${pieces.join('')}${note}</div>`;
  }

  function row(it: Row): string {
    const [{ status, name, reason }] = it.entries;
    const anchor = links.anchor(it);
    const link = `<a class="anchor" href="#${anchor}" aria-label="Link to ${escape(name)}">#</a>`;
    const open = `<section class="row" id="${anchor}" data-status="${status}">${link}`;
    if (status === 'left-out' && page.port !== null) {
      const title = it.upstream[0].members[0].kind === 'function' ? `${name}()` : name;
      const summary = `<summary><code>${escape(title)}</code>${mark(status, reason)}</summary>`;
      return `${open}<details>${summary}${cell('upstream', it.upstream)}</details></section>`;
    }

    const isPortOnly = it.upstream.length === 0;
    const left = isPortOnly ? mark('only-port') : '';
    const seeAlso = it.port.length === 0 && it.seeAlso ? `<p class="mark">See ${linkTo(it.seeAlso)}</p>` : '';
    const right = isPortOnly ? '' : marks(it.entries) + seeAlso;
    return `${open}${cell('upstream', it.upstream, left)}${cell('port', it.port, right)}</section>`;
  }

  /** A file that upstream lacks is shown whole, with the pieces that other pages align too. */
  function inFileOrder(piece: Piece): string {
    const borrower = page.lent.find((it) => it.port.includes(piece));
    if (borrower !== undefined) {
      return `<div class="row">${cell('port', [piece], `<p class="mark">Stands for ${linkTo(borrower)}</p>`)}</div>`;
    }
    return page.rows
      .filter((it) => it.port[0] === piece)
      .map(row)
      .join('');
  }

  const linkTo = (it: Row) => `<a href="${escape(links.href(it))}"><code>${escape(it.entries[0].name)}</code></a>`;
  const preamble = (file: SourceFile | null) => (file?.preamble ? [{ file, first: 0, last: file.preamble - 1 }] : []);

  const counts = count(entriesOf(page));
  const tally = (Object.keys(LABELS) as Status[])
    .filter((status) => counts[status] > 0)
    .map((status) => `<span class="tag ${status}">${counts[status]} ${LABELS[status]}</span>`);
  const reason = page.port === null ? entriesOf(page)[0]?.reason : undefined;
  const hasPort = page.port !== null || page.rows.some((it) => it.port.length > 0);
  const only = !hasPort ? 'only-upstream' : page.upstream.length === 0 ? 'only-port' : '';
  const hasNoMembers = files.every((it) => it.pieces.length === 0);
  const lent =
    page.lent.length === 0 || page.upstream.length === 0
      ? ''
      : `<p class="lent">Shown with other files: ${page.lent.map(linkTo).join(', ')}</p>`;
  const paths = (list: SourceFile[]) => list.map((it) => escape(it.path)).join('\n');

  return frame({
    id: page.id,
    title: `${page.name} · ${page.group}`,
    main: `<div class="title"><h1><small>${escape(page.group)}</small>${escape(page.name)}</h1>
      <p>${tally.join(' ')} ${prose(reason ?? '')}</p>${lent}</div>
      <div class="file ${only}">
        <div class="columns">
          <div class="upstream" title="${paths(page.upstream)}"><b>Kotlin</b> ${paths(page.upstream.slice(0, 1))}</div>
          <div class="port"><b>TypeScript</b> ${escape(page.port?.path ?? '')}</div>
        </div>
        <details class="preamble"${hasNoMembers ? ' open' : ''}><summary>Header and imports</summary>
          <div class="row">${cell('upstream', page.upstream.flatMap(preamble))}${cell('port', preamble(page.port))}</div>
        </details>
        ${(page.upstream.length === 0 ? page.port!.pieces.map(inFileOrder) : page.rows.map(row)).join('\n')}
      </div>`,
  });
}

/** A mark for the row's own member, then one for each verdict on the members that share its lines. */
function marks([first, ...others]: Entry[]): string {
  const isNotable = (entry: Entry) => entry.status !== 'matched' || entry.reason !== undefined;
  const groups = new Map<string, Entry[]>();
  for (const entry of others.filter(isNotable)) {
    const key = `${entry.status} ${entry.reason}`;
    groups.set(key, [...(groups.get(key) ?? []), entry]);
  }
  const rest = [...groups.values()].map((group) => mark(group[0].status, group[0].reason, group));
  return (isNotable(first) ? mark(first.status, first.reason) : '') + rest.join('');
}

function mark(status: Status, reason = '', subjects: Entry[] = []): string {
  const names = subjects.map((it) => `<code>${escape(it.name.split('.').at(-1)!)}</code>`).join(', ');
  const label = status === 'matched' ? 'renamed' : LABELS[status];
  return `<span class="mark"><span class="tag ${status}">${label}</span> ${names} ${prose(reason)}</span>`;
}
