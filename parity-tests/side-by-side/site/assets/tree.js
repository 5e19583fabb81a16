// The package tree.
{
  const root = document.documentElement;
  const tree = document.getElementById('tree');
  const folders = new Map();

  // A package nests in the nearest one that has files. The port's own folders share one heading.
  const folderOf = (name) => {
    if (folders.has(name)) return folders.get(name);
    const outer = [...folders.keys()].findLast((it) => name.startsWith(`${it}.`));
    const folder = document.createElement('details');
    folder.appendChild(document.createElement('summary')).textContent = outer ? name.slice(outer.length + 1) : name;
    (name.includes('/') ? folderOf('Only in the port') : (folders.get(outer) ?? tree)).append(folder);
    folders.set(name, folder);
    return folder;
  };

  const isOwn = (page) => Number(page.group.includes('/'));
  const pages = PAGES.toSorted((a, b) => isOwn(a) - isOwn(b));
  for (const { group } of pages) folderOf(group);

  for (const page of pages) {
    const link = folderOf(page.group).appendChild(document.createElement('a'));
    Object.assign(link, { href: `${page.id}.html`, textContent: page.name, className: page.only });
    if (page.only) link.title = page.only === 'only-port' ? 'Only in the port' : 'Only upstream';
    if (page.id === root.dataset.page) link.setAttribute('aria-current', 'page');
  }

  const current = tree.querySelector('[aria-current]');
  for (let folder = current?.parentElement; folder && folder !== tree; folder = folder.parentElement)
    folder.open = true;
  if (current === null && folders.has('okhttp3')) folders.get('okhttp3').open = true;
  const reveal = () => (tree.scrollTop = (current?.offsetTop ?? 0) - tree.clientHeight / 2);
  reveal();

  const menu = document.getElementById('menu');
  const announce = () => menu.setAttribute('aria-expanded', tree.offsetWidth > 0);
  announce();
  menu.addEventListener('click', () => {
    root.classList.toggle('tree-toggled');
    announce();
    reveal();
  });
}
