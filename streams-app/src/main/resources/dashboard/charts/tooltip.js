import { h } from '../lib/dom.js';
import { number } from '../lib/format.js';

/**
 * The formatter returns elements. ECharts would parse a string as markup, so a claim's id could become a tag, and its
 * own markup has inline styles, which the content security policy refuses.
 * @param {import('./plot.js').Plot} plot
 * @param {import('../lib/format.js').Format | undefined} formatX
 * @param {Record<string, string>} colours
 */
export function tooltip(plot, formatX = number, colours) {
  const format = plot.y.format ?? number;
  /** @param {number | null | undefined} bound */
  const end = (bound) => (bound == null ? 'unbounded' : format(bound));
  /** @param {{seriesName: string, data: {point: import('./plot.js').Point}}} near */
  const row = ({ seriesName, data: { point } }) =>
    h(
      'p',
      point.label ?? seriesName,
      ' ',
      h('strong', format(point.y)),
      point.lower !== undefined && h('span.muted', ` (${end(point.lower)} to ${end(point.upper)})`),
    );
  return {
    trigger: 'axis',
    confine: true,
    transitionDuration: 0,
    backgroundColor: colours.surface,
    borderColor: colours.line,
    textStyle: { color: colours.ink, fontSize: 12 },
    axisPointer: { lineStyle: { color: colours.muted, type: 'solid', opacity: 0.4 } },
    formatter(/** @type {any[]} */ all) {
      const near = all.filter(({ data }) => data?.point).slice(0, 6);
      return h(
        'div.tooltip',
        near.length > 0 && h('p.muted', `${plot.x.name}: ${formatX(near[0].data.point.x)}`),
        near.map(row),
      );
    },
  };
}
