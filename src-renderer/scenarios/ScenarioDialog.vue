<script setup lang="ts">
/** Writes a scenario: a new one, a copy of `start`, or `start` itself when it is to be replaced. */
import { ref, shallowRef } from 'vue';
import { plain } from '../../src-main/common/numbers.ts';
import { counted } from '../../src-main/common/text.ts';
import { useWorkspace } from '../state/workspace.ts';
import ModalDialog from '../components/ModalDialog.vue';
import TextField from '../components/TextField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import type { CorrelationRepair, PositionTerms, Scenario } from '../service/types.ts';
import TradeTicket from '../ticket/TradeTicket.vue';
import RepairTable from './RepairTable.vue';
import { blankShock, shockDraftOf, shockOf } from './shock-draft.ts';
import ShockRows from './ShockRows.vue';
import { useScenarios } from './store.ts';
import { contractText } from './terms-text.ts';

const { start, replaces } = defineProps<{ start: Scenario | null; replaces: boolean }>();
const emit = defineEmits<{ close: [] }>();

const workspace = useWorkspace();
const scenarios = useScenarios();
const replaced = replaces ? start : null;
const name = ref(replaced?.name ?? (start?.name ? `${start.name} (copy)` : ''));
const shocks = ref(start?.shocks.map(shockDraftOf) ?? [blankShock()]);
const days = ref(String(start?.days ?? 0));
const trades = shallowRef<PositionTerms[]>(start?.trades ?? []);
/** The place of the trade whose ticket is open: one past the last for a new trade. */
const ticket = ref<number | null>(null);
const repair = shallowRef<CorrelationRepair | null>(null);

function useTrade(place: number, terms: PositionTerms) {
  trades.value = trades.value.toSpliced(place, 1, terms);
}

const form = useForm({
  read: (reader) => ({
    name: reader.text('draft.name', name.value),
    shocks: shocks.value.map((shock, i) => shockOf(shock, `draft.shocks[${i}]`, reader)),
    days: reader.number('draft.days', days.value.trim() || '0'),
    trades: trades.value,
  }),
  async check(draft, signal) {
    const [id, calibrationId] = [replaced?.id ?? undefined, workspace.calibrationId ?? undefined];
    // The shocks are worth checking before the scenario has a name.
    const checked = await call(
      'scenarios.check',
      { draft: { ...draft, name: draft.name || '…' }, id, calibrationId },
      { signal },
    );
    repair.value = checked.repair;
    return checked;
  },
  async save(draft) {
    await scenarios.save(draft, replaced);
    emit('close');
  },
});
const { busy, problem, submit, hintAt } = form;
</script>

<template>
  <ModalDialog
    :title="replaced ? 'Edit scenario' : 'New scenario'"
    action="Save"
    :width="820"
    :busy
    :problem
    @submit="submit"
    @close="emit('close')"
  >
    <div class="pair">
      <TextField v-model="name" label="Name" autofocus :problem="hintAt('draft.name')" />
      <TextField
        v-model="days"
        kind="number"
        label="Days forward"
        hint="Calendar days after the shocks. Spots stand still but for dividends."
        :problem="hintAt('draft.days')"
      />
    </div>
    <ShockRows v-model="shocks" :hints="form" />
    <div v-if="repair" class="notice tone-warning">
      These correlations are impossible together in this calibration. The nearest possible ones will be used, which
      moves
      {{ counted(repair.changedPairs, 'pair') }}.
      <RepairTable :repair />
    </div>
    <section>
      <div class="row">
        <h3>What-if trades</h3>
        <p class="hint">Done today at the model’s value, before the shocks. They are never booked.</p>
        <button type="button" class="quiet push" @click="ticket = trades.length">Add a trade</button>
      </div>
      <div v-for="(terms, i) in trades" :key="i" class="row">
        <span class="truncate fill"
          >{{ terms.quantity > 0 ? 'Buy' : 'Sell' }} {{ plain(Math.abs(terms.quantity)) }} ×
          {{ contractText(terms) }}</span
        >
        <button type="button" class="quiet" :aria-label="`Edit trade ${i + 1}`" @click="ticket = i">Edit</button>
        <button
          type="button"
          class="quiet"
          :aria-label="`Remove trade ${i + 1}`"
          @click="trades = trades.toSpliced(i, 1)"
        >
          Remove
        </button>
      </div>
    </section>
  </ModalDialog>
  <TradeTicket
    v-if="ticket !== null"
    :position="null"
    :proposal="{ title: 'What-if trade', terms: trades.at(ticket) }"
    @use="useTrade(ticket, $event)"
    @close="ticket = null"
  />
</template>
