import { number } from './format.js';

/** @typedef {{capital: number, chance: number}} Step */

/** The log of the chance of ruin is linear in capital for a light tail, and in its log, a power near 0, for a heavy one. */
const POWERS = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 2];

/** Chances up to this are below what the method resolves. */
const RESOLUTION = 1e-6;

/**
 * @param {Step} from
 * @param {Step} to
 * @param {number} power of the capital, in which the log of the chance is taken to be linear
 * @param {number} chance
 */
function along(from, to, power, chance) {
  const share = Math.log(from.chance / chance) / Math.log(from.chance / to.chance);
  return ((1 - share) * from.capital ** power + share * to.capital ** power) ** (1 / power);
}

/**
 * The capital at which a curve of ruin falls to a chance. Beyond the curve's ends there is only a bound, in words.
 * @param {import('../charts/ruin.js').RuinPoint[]} points
 * @param {'one_year' | 'lower' | 'upper'} line
 * @param {number} chance
 * @returns {{capital?: number, words: string}}
 */
export function capitalFor(points, line, chance) {
  const steps = points.map((point) => ({ capital: point.capital, chance: point[line] }));
  const index = steps.findIndex((step) => step.chance <= chance);
  if (index < 0) return { words: `more than ${number(steps[steps.length - 1].capital)}` };
  const [from, to] = [steps[index - 1], steps[index]];
  if (!from || to.chance <= RESOLUTION) return { words: `less than ${number(to.capital)}` };

  // The power that best reaches the neighbouring points is the one to trust between these two.
  const neighbours = [steps[index - 2], steps[index + 1]].filter((step) => step?.chance > RESOLUTION);
  const miss = (/** @type {number} */ power) =>
    neighbours.reduce((sum, step) => sum + ((along(from, to, power, step.chance) || 0) - step.capital) ** 2, 0);
  const power = POWERS.reduce((best, next) => (miss(next) < miss(best) ? next : best), 1);
  const capital = Number(along(from, to, power, chance).toPrecision(3));
  return { capital, words: number(capital) };
}
