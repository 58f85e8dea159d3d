export const EXAMPLES = Object.values(import.meta.glob('./examples/*.ts', { eager: true, import: 'default' })).flat();
