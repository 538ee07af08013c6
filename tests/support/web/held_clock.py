"""A browser's clock that moves only when a test says so. Frames, and pauses of under two seconds, run as ever."""

HELD_CLOCK = """(() => {
  const [setTimer, clearTimer, askForFrame] = [setTimeout, clearTimeout, requestAnimationFrame];
  const held = new Set();
  let now = 0;
  performance.now = () => now;
  window.setTimeout = (action, delay) => {
    if (!(delay >= 2000)) return setTimer(action, delay);
    const timer = { action, due: now + delay };
    held.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => held.delete(timer) || clearTimer(timer);

  const frames = async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(askForFrame);
  };
  window.letPass = async (milliseconds) => {
    await frames();
    const end = now + milliseconds;
    for (const timer of [...held].filter(({ due }) => due <= end)) {
      held.delete(timer);
      now = timer.due;
      timer.action();
    }
    now = end;
    await frames();
  };
})();"""


def headline_after(page, seconds):
    page.evaluate("letPass", 1000 * seconds)
    return page.locator(".viewer-headline").inner_text().strip()
