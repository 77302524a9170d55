import { plain } from '../../src-main/common/numbers.ts';

export function tradeText(quantity: number, nothing: string): string {
  return quantity === 0 ? nothing : `${quantity > 0 ? 'Buy' : 'Sell'} ${plain(Math.abs(quantity))}`;
}
