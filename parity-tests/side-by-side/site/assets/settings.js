// The header's switches. This runs before the first paint, so a page never flashes in the wrong colours.
{
  const root = document.documentElement;
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  let chosen = {};
  try {
    chosen = JSON.parse(localStorage.getItem('side-by-side')) ?? {};
  } catch {
    // Some browsers give `file:` pages no storage.
  }

  const apply = () => {
    const settings = { comments: true, wrap: true, dark: prefersDark.matches, ...chosen };
    for (const [name, on] of Object.entries(settings)) {
      root.classList.toggle(name, on);
      document.querySelector(`[data-setting="${name}"]`)?.setAttribute('aria-pressed', on);
    }
  };
  apply();
  prefersDark.addEventListener('change', apply);
  addEventListener('DOMContentLoaded', apply);

  addEventListener('click', ({ target }) => {
    const name = target.dataset?.setting;
    if (name === undefined) return;
    chosen[name] = !root.classList.contains(name);
    apply();
    try {
      localStorage.setItem('side-by-side', JSON.stringify(chosen));
    } catch {
      // The choice then holds for this page only.
    }
  });
}
