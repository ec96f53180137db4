import AxeBuilder from "@axe-core/playwright";

/** AxeBuilder gives a frame one second to load axe, and then leaves it out in silence. This one waits. */
class FramesAxe extends AxeBuilder {
  async inject(frames) {
    for (const frame of frames) {
      await frame.evaluate(this.script());
      await frame.evaluate(await this.axeConfigure());
    }
  }
}

/** For a page without frames. AxeBuilder would load axe twice for every run, where once for the page is enough. */
class PageAxe extends AxeBuilder {
  async inject() {}
}

async function axeFor(page) {
  if (page.frames().length > 1) return new FramesAxe({ page });
  const loaded = await page.evaluate("'axe' in window");
  return new PageAxe({ page, axeSource: loaded ? ";" : undefined }).setLegacyMode();
}

/** Lists the rules that a page or its frames break, each with the elements that break it. */
export async function violationsOf(page) {
  const axe = await axeFor(page);
  // Every rule still runs. This only saves describing each element that passes.
  const { violations } = await axe.options({ resultTypes: ["violations"] }).analyze();
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120))}`);
}
