// Search by class or member, on either side.
{
  const LIMIT = 50;
  const input = document.getElementById('search');
  const list = document.getElementById('results');

  const candidates = PAGES.flatMap((page) => {
    const members = page.members.map(([name, anchor, status, portName]) => ({
      name,
      portName,
      status,
      href: name === page.name ? `${page.id}.html` : `${page.id}.html#${anchor}`,
    }));
    if (!members.some((it) => it.name === page.name)) {
      members.push({ name: page.name, portName: '', status: page.only || 'matched', href: `${page.id}.html` });
    }
    return members.map((it) => ({ ...it, page }));
  });

  // Lower is better: the whole name, its last parts, the start of those, then words anywhere.
  const rank = ({ name, portName, page }, words) => {
    const query = words.join('.');
    const names = [name, portName].map((it) => `.${it.toLowerCase()}`);
    const everything = `${page.id.toLowerCase()}${names[0]} ${page.group.toLowerCase()}${names.join(' ')}`;
    return [
      names.includes(`.${query}`) && name === page.name,
      names.some((it) => it.endsWith(`.${query}`)),
      names.some((it) => it.includes(`.${query}`) && !it.split(`.${query}`).at(-1).includes('.')),
      words.every((word) => names.some((it) => it.includes(word))),
      words.every((word) => everything.includes(word)),
    ].indexOf(true);
  };

  const search = (words) =>
    candidates
      .map((it) => ({ ...it, rank: rank(it, words), isMinor: it.status === 'left-out' || it.page.only !== '' }))
      .filter((it) => it.rank !== -1)
      .sort((a, b) => a.rank - b.rank || a.isMinor - b.isMinor || a.name.length - b.name.length)
      .slice(0, LIMIT);

  const element = (tag, properties, ...children) => {
    const result = Object.assign(document.createElement(tag), properties);
    result.append(...children);
    return result;
  };

  const selected = () => list.querySelector('[aria-selected]');
  const select = (option) => {
    if (!option) return;
    selected()?.removeAttribute('aria-selected');
    option.setAttribute('aria-selected', 'true');
    input.setAttribute('aria-activedescendant', option.id);
    option.scrollIntoView({ block: 'nearest' });
  };

  const show = (visible) => {
    list.hidden = !visible;
    input.setAttribute('aria-expanded', visible);
  };

  const update = () => {
    const words = input.value.toLowerCase().match(/[^\s.#()]+/g) ?? [];
    const options = (words.length === 0 ? [] : search(words)).map(({ name, portName, status, href, page }, i) =>
      element(
        'a',
        { href, id: `result:${i}`, role: 'option', className: status, tabIndex: -1 },
        element('code', {}, portName === '' ? name : `${name} → ${portName}`),
        element('small', {}, page.id),
      ),
    );
    list.replaceChildren(...(options.length > 0 ? options : [element('p', {}, 'No class or member has that name.')]));
    show(words.length > 0);
    select(options[0]);
  };

  input.addEventListener('input', update);
  input.addEventListener('focus', update);
  input.addEventListener('blur', () => show(false));
  list.addEventListener('mousedown', (event) => event.preventDefault()); // Or the blur would hide what is clicked.
  list.addEventListener('click', () => input.blur());

  input.addEventListener('keydown', (event) => {
    if (event.key === 'ArrowDown') select(selected()?.nextElementSibling);
    else if (event.key === 'ArrowUp') select(selected()?.previousElementSibling);
    else if (event.key === 'Enter') selected()?.click();
    else if (event.key === 'Escape') input.blur();
    else return;
    event.preventDefault();
  });

  addEventListener('keydown', (event) => {
    const isShortcut = event.ctrlKey || event.metaKey ? event.key === 'k' : event.key === '/' && event.target !== input;
    if (!isShortcut) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}
