/**
 * `analyseTwin(true)` analyses a capture that has the fault, and `analyseTwin(false)` the same capture with only that
 * fault fixed. Both resolve with an analysis, as `analyse` and `analyseSample` do.
 */
export const example = (fault, analyseTwin) => ({ id: fault.id, analyseTwin });
