<script setup lang="ts">
/** The options that may be traded against gamma and vega, and how many of each the plan trades. */
import { ref } from 'vue';
import { fixed } from '../../src-main/common/numbers.ts';
import { contractText } from '../scenarios/terms-text.ts';
import type { OptionTrade, PositionTerms } from '../service/types.ts';
import TradeTicket from '../ticket/TradeTicket.vue';
import { useHedgeChoices } from './choices.ts';
import { tradeText } from './trade-text.ts';

const GREEKS = [
  { value: 'gamma', label: 'Gamma' },
  { value: 'vega', label: 'Vega' },
] as const;

/** `trades` is null while the plan does not answer to these options. */
defineProps<{ trades: OptionTrade[] | null; currency: string }>();
const choices = useHedgeChoices();
/** The place of the option whose ticket is open: one past the last for a new one. */
const ticket = ref<number | null>(null);

function useOption(place: number, terms: PositionTerms) {
  if (terms.kind === 'option') choices.options = choices.options.toSpliced(place, 1, terms);
}
</script>

<template>
  <section class="panel options" aria-labelledby="hedge-options">
    <div class="row heading">
      <h2 id="hedge-options">Options</h2>
      <p class="hint fill">
        {{
          choices.options.length > 0
            ? 'Traded first, by least squares over every name and pair; shares then hedge their delta too.'
            : 'Shares carry delta alone. Add options to cancel gamma or vega as well.'
        }}
      </p>
      <div v-if="choices.options.length > 0" class="row" role="group" aria-label="Neutralise">
        <span class="hint">Neutralise</span>
        <label v-for="{ value, label } in GREEKS" :key="value" class="row tick">
          <input v-model="choices.neutralise" type="checkbox" :value /> {{ label }}
        </label>
      </div>
      <button @click="ticket = choices.options.length">Add an option…</button>
    </div>
    <div v-if="choices.options.length > 0" class="scroll">
      <table class="figures" aria-label="Option trades">
        <thead>
          <tr>
            <th class="text" scope="col">Option</th>
            <th scope="col">Least squares <small>contracts</small></th>
            <th scope="col">Trade <small>contracts</small></th>
            <th scope="col" title="At the model’s value; a sale is negative.">
              Cost <small>{{ currency }}</small>
            </th>
            <th scope="col"><span class="visually-hidden">Actions</span></th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(terms, i) in choices.options" :key="i">
            <th class="truncate contract" scope="row">{{ contractText(terms) }}</th>
            <td>{{ fixed(trades?.[i].exactContracts, 2) }}</td>
            <td class="strong">{{ trades ? tradeText(trades[i].contracts, 'None') : '' }}</td>
            <td>{{ fixed(trades?.[i].cost, 0) }}</td>
            <td class="actions">
              <button class="quiet" :aria-label="`Edit option ${i + 1}`" @click="ticket = i">Edit</button>
              <button
                class="quiet"
                :aria-label="`Remove option ${i + 1}`"
                @click="choices.options = choices.options.toSpliced(i, 1)"
              >
                Remove
              </button>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <TradeTicket
      v-if="ticket !== null"
      :position="null"
      :proposal="{ title: 'An option to hedge with', terms: choices.options.at(ticket), optionsOnly: true }"
      @use="useOption(ticket, $event)"
      @close="ticket = null"
    />
  </section>
</template>

<style scoped>
.options {
  display: flex;
  flex: none;
  flex-direction: column;
  max-height: 30%;
}
.heading.row {
  gap: 14px;
  padding: 6px 10px;
}
.tick.row {
  gap: 4px;
}
.contract {
  max-width: 480px;
}
.strong {
  background: var(--accent-wash);
}
.figures .strong {
  font-weight: 600;
}
.figures .actions {
  padding-block: 0;
}
</style>
