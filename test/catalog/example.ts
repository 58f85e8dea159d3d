import { kept } from '../support/engine.ts';

/**
 * `analyseTwin(true)` analyses a capture that has the fault, and `analyseTwin(false)` the same capture with only that
 * fault fixed. Both resolve with an analysis, as `analyse` and `analyseSample` do. Tests share it: do not alter it.
 */
export function example(fault, analyseTwin) {
  const twins = new Map();
  return { id: fault.id, analyseTwin: (hasFault) => kept(twins, hasFault, () => analyseTwin(hasFault)) };
}
