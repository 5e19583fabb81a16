// Moving from member to member.
{
  const rows = [...document.querySelectorAll('section.row')];
  const target = () => rows.find((row) => `#${row.id}` === location.hash);

  const unfold = () => target()?.querySelector('details')?.setAttribute('open', '');
  unfold();
  addEventListener('hashchange', unfold);

  const isOnScreen = (row) => {
    const { top, bottom } = row.getBoundingClientRect();
    return bottom > parseFloat(getComputedStyle(row).scrollMarginTop) && top < innerHeight;
  };

  addEventListener('keydown', (event) => {
    if (event.target.tagName === 'INPUT' || event.ctrlKey || event.metaKey || event.altKey) return;
    const step = { j: 1, n: 1, k: -1, p: -1 }[event.key];
    if (step === undefined) return;
    const isWanted = (row) =>
      row.dataset.status !== 'left-out' && ('jk'.includes(event.key) || row.dataset.status !== 'matched');

    // After scrolling away from the linked row, carry on from what is in view.
    const linked = target();
    let index = linked && isOnScreen(linked) ? rows.indexOf(linked) + step : rows.findIndex(isOnScreen);
    while (rows[index] && !isWanted(rows[index])) index += step;
    if (rows[index]) location.replace(`#${rows[index].id}`);
  });
}
