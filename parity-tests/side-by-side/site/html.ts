const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escape(text: string): string {
  return text.replace(/[&<>"]/g, (it) => ENTITIES[it]);
}

/** Text in which backticks mark code. */
export function prose(text: string): string {
  return escape(text).replace(/`(.+?)`/g, '<code>$1</code>');
}

/** The frame of every page. Scripts are classic and data is a script, because a `file:` page can load nothing else. */
export function frame(page: { id: string; title: string; main: string }): string {
  return `<!doctype html>
<html lang="en" data-page="${escape(page.id)}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(page.title)}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="viewer.css">
<script src="settings.js"></script>
<script defer src="data.js"></script>
<script defer src="tree.js"></script>
<script defer src="search.js"></script>
<script defer src="rows.js"></script>
<header>
  <button id="menu" aria-controls="tree" aria-label="Packages">☰</button>
  <a class="home" href="index.html">okhttp-ts <span>side by side</span></a>
  <div class="search">
    <input id="search" type="text" role="combobox" aria-controls="results" aria-expanded="false" autocomplete="off"
      spellcheck="false" aria-label="Search for a class or member" placeholder="Class or member">
    <kbd>/</kbd>
    <div id="results" role="listbox" hidden></div>
  </div>
  <button data-setting="comments">Comments</button>
  <button data-setting="wrap">Wrap</button>
  <button data-setting="dark">Dark</button>
</header>
<nav id="tree" aria-label="Packages"></nav>
<main>${page.main}</main>
</html>
`;
}
