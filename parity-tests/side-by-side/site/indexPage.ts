import type { Page, Status } from '../align/align';
import { count, entriesOf, isPaired, LABELS, summarise } from '../report';
import { escape, frame } from './html';

const MEANINGS: Record<Status, string> = {
  matched: 'On both sides, in the same order.',
  'out-of-order': 'On both sides, but elsewhere in the port’s file.',
  'only-upstream': 'The port has no member of this name.',
  'left-out': 'Deprecated, <code>hashCode</code>, or of no use on Node. The row says which.',
  'only-port': 'Helpers, fast paths and what Node adds.',
};

const STARTING_POINTS = [
  'okhttp3.OkHttpClient',
  'okhttp3.internal.connection.RealCall',
  'okhttp3.internal.http.RetryAndFollowUpInterceptor',
  'okhttp3.internal.http2.Http2Connection',
  'okio.Buffer',
  'mockwebserver3.MockWebServer',
];

export function indexPage(pages: Page[], versions: string[]): string {
  const { files, all, visible } = summarise(pages);
  const statuses = Object.keys(LABELS) as Status[];
  const legend = statuses.map(
    (it) => `<tr><td><span class="tag ${it}">${LABELS[it]}</span><td class="n">${all[it]}<td class="n">${visible[it]}
      <td>${MEANINGS[it]}`,
  );
  const starts = STARTING_POINTS.flatMap((id) => pages.filter((it) => it.id === id)).map(
    (it) => `<a href="${it.id}.html">${escape(it.name)}</a>`,
  );
  const packages = [...new Set(pages.filter(isPaired).map((it) => it.group))].map((group) => {
    const members = pages.filter((it) => it.group === group && it.upstream.length > 0);
    const counts = count(members.flatMap(entriesOf));
    const bar = statuses.map(
      (it) => `<span class="${it}" style="flex:${counts[it]}" title="${counts[it]} ${LABELS[it]}"></span>`,
    );
    return `<tr><td><a href="${members.find(isPaired)!.id}.html">${escape(group)}</a>
      <td class="n">${members.length}<td><div class="bar">${bar.join('')}</div>`;
  });

  return frame({
    id: '',
    title: 'okhttp-ts side by side',
    main: `<article>
      <h1>Read the port beside its original</h1>
      <p>${escape(versions.join(' and '))} on the left, okhttp-ts on the right, member by member. ${files}</p>
      <p class="starts">${starts.join(' ')}</p>
      <table><tr><th>Members<th class="n">all<th class="n">public<th>${legend.join('')}</table>
      <p><kbd>/</kbd> searches. <kbd>j</kbd> and <kbd>k</kbd> go to the next and the previous member,
        <kbd>n</kbd> and <kbd>p</kbd> to the next and the previous one that is not matched.</p>
      <table><tr><th>Package<th class="n">files<th>${packages.join('')}</table>
      <p class="credit">The Kotlin is the work of the OkHttp and Okio authors, under the Apache License 2.0.</p>
    </article>`,
  });
}
