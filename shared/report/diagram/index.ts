export { type DiagramRequest, diagramsOf } from './diagrams.ts';
export { type Arrow, type Diagram, FONT, type Label } from './geometry.ts';
export { diagramMarkup } from './markup.ts';
export { DIAGRAM_KEY } from './reading.ts';
