// Mistakes that the datasheets allow, and that can happen on any controller that shows characters.
import type { Transfers } from '../../../bus/transfers.ts';
import type { Diagnosis } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../command-log.ts';
import type { ControllerState, Model } from '../controller.ts';
import { runsOf } from './layer.ts';
import { Typist } from './typist.ts';
import { latinDegree, lineEndings, utf8Text } from './wrong-codes.ts';
import { clearFlicker, rowOverflow, staleDigit } from './wrong-places.ts';

export function textMistakes(
  model: Model,
  state: ControllerState,
  log: CommandLog,
  transfers: Transfers,
  isSizeGuessed: boolean,
): Diagnosis[] {
  const layer = model.textLayer?.(state, log);
  if (!layer) return [];
  const isBreak = (step: number): boolean => ['command', 'event'].includes(model.ops[log.ops[step]].kind);
  const { runs, clears } = runsOf(layer, log, transfers, isBreak);
  const typist = new Typist(model.ops, log, transfers);
  return [
    ...lineEndings(layer, runs, typist),
    ...utf8Text(layer, runs, typist),
    ...latinDegree(layer, runs, typist),
    ...rowOverflow(layer, runs, typist, isSizeGuessed),
    ...staleDigit(layer, runs, typist),
    ...clearFlicker(layer, runs, clears, transfers),
  ];
}
