/** The `front-fixed` method: the pricing equation in coordinates that hold the exercise boundary still. */
import { frontFixingObjection } from '../front-fixing/basket.ts';
import { methodFrom } from '../front-fixing/method.ts';
import { march, marchedValue, marchWork } from './march.ts';

const MOST_ASSETS = 3;

export const frontFixed = methodFrom((problem) => frontFixingObjection(problem, MOST_ASSETS), {
  name: 'front-fixed',
  fitsInTime: false,
  work: marchWork,
  solve: march,
  valueNear: marchedValue,
});
