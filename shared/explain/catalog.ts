// The catalog of faults as users look it up. It holds every declared fault, and every symbol of a timing table.
import { groupBy } from '../base/arrays.ts';
import type { Controller } from '../controllers/kit/controller.ts';
import { CONTROLLERS } from '../controllers/registry.ts';
import { declaredFaults, type Fault } from '../findings/fault.ts';
import type { Rule, Severity } from '../findings/rule.ts';
import { allLimits, type PlacedLimit } from '../modules/limits.ts';
import type { Module } from '../modules/module.ts';
import { faultOfLimit } from '../timing/rule.ts';
// A fault enters the catalog when its detector is loaded, and these load every detector.
import '../analysis/analysis.ts';
import './expected/hold.ts';
import './observed.ts';

export interface CatalogEntry extends Omit<Fault, 'kind' | 'traits'> {
  kind: Fault['kind'] | 'timing';
  /** For a rule. It has both where the chips' datasheets differ. */
  severities: Severity[];
  /** The controllers that have a rule. Empty if it does not depend on the controller. */
  controllers: string[];
  /** For a symbol of a timing table: its limit in each. */
  limits: PlacedLimit[];
}

const rulesOf = ({ rules, links }: Controller): Rule[] => [...rules, ...links.flatMap((link) => link.rules)];
const distinct = <T>(items: T[]): T[] => [...new Set(items)];

function entryOfFault(fault: Fault & Partial<Pick<Rule, 'severity'>>): CatalogEntry {
  const { kind, id, title, symptoms, about } = fault;
  const modelled = Object.values<Controller>(CONTROLLERS).filter(({ standsIn }) => !standsIn);
  const uses = modelled.flatMap((controller) =>
    rulesOf(controller).flatMap((rule) => (rule.id === id ? { name: controller.name, severity: rule.severity } : [])),
  );
  const severities = uses.length ? uses.map(({ severity }) => severity) : fault.severity ? [fault.severity] : [];
  const controllers = distinct(uses.map(({ name }) => name));
  return {
    ...{ kind, id, title, symptoms, about },
    severities: distinct(severities).sort(),
    controllers: controllers.length < modelled.length ? controllers : [],
    limits: [],
  };
}

function entryOfSymbol(limits: PlacedLimit[]): CatalogEntry {
  const { id, title, symptoms, about } = faultOfLimit(limits[0].limit, limits[0].bus);
  const severities = distinct(limits.map(({ limit }): Severity => (limit.advisory ? 'warning' : 'error'))).sort();
  return { kind: 'timing', id, title, symptoms, about, severities, controllers: [], limits };
}

/** Datasheets use one symbol for different intervals. With a `module`, a symbol is explained as that module means it. */
export function catalog(module?: Module): CatalogEntry[] {
  const symbols = groupBy(allLimits(module), ({ limit }) => limit.symbol);
  const entries = [...declaredFaults().map(entryOfFault), ...[...symbols.values()].map(entryOfSymbol)];
  return entries.sort((first, second) => first.id.localeCompare(second.id, 'en'));
}
