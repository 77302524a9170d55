<script setup lang="ts">
/** The sliders that move spots, volatilities, correlations and the date, for this option alone. */
import { computed, defineAsyncComponent, reactive, ref, watch } from 'vue';
import { addDays, longDate } from '../../../src-main/common/dates.ts';
import { useWorkspace } from '../../state/workspace.ts';
import type { OptionRequest } from '../../service/types.ts';
import MoveSlider from './MoveSlider.vue';
import { describeMoves, FACTORS, figuresOf, readingOf, scaleOf, sizeOn, withSize } from './shocks.ts';
import type { Factor, Scale } from './shocks.ts';
import { useWhatIf } from './state.ts';
import TargetChooser from './TargetChooser.vue';

const ScenarioDialog = defineAsyncComponent(() => import('../../scenarios/ScenarioDialog.vue'));

const { request } = defineProps<{ request: OptionRequest }>();
const workspace = useWorkspace();
const { shocks, days, daysLeft, isMoved, shown, pending, lagging, reset } = useWhatIf();

const legs = computed(() => request.terms.legs.map(({ name }) => name));
const aimedAt = (factor: Factor) => shocks.value.findLast((shock) => shock.factor === factor)?.names ?? [];
const aims = () => ({ spot: aimedAt('spot'), vol: aimedAt('vol'), correlation: aimedAt('correlation') });
const chosen = reactive(aims());
watch(
  () => JSON.stringify(legs.value),
  () => Object.assign(chosen, aims()),
);

const sliders = computed(() => {
  const factors: Factor[] = legs.value.length > 1 ? ['spot', 'vol', 'correlation'] : ['spot', 'vol'];
  const market = workspace.calibration?.market;
  return factors.map((factor) => {
    const target = { factor, names: [...chosen[factor]] };
    const before = market ? figuresOf(target, market, legs.value, request.valuationDate) : [];
    const after = shown.value ? figuresOf(target, shown.value.market, legs.value, shown.value.date) : before;
    const hasChoice = legs.value.length > (factor === 'correlation' ? 2 : 1);
    return { target, factor, hasChoice, scale: scaleOf(factor, before), reading: readingOf(factor, after) };
  });
});
const timeScale = computed((): Scale => ({
  unit: 'days',
  step: 1,
  slid: [0, daysLeft.value],
  typed: [0, daysLeft.value],
}));

const moves = computed(() => describeMoves(shocks.value, days.value));
const saving = ref(false);
const scenario = computed(() => ({
  id: null,
  name: '',
  description: '',
  shocks: shocks.value,
  days: days.value,
  trades: [],
}));
</script>

<template>
  <section class="panel sliders tone-what-if" :class="{ moved: isMoved }" aria-label="What if" :aria-busy="pending">
    <div class="row">
      <h2>What if</h2>
      <p v-if="isMoved" class="truncate fill" :title="moves">{{ moves }}</p>
      <p v-else class="hint truncate fill">Move the market or the date for this option. The book does not change.</p>
      <button class="quiet" :disabled="!isMoved" @click="saving = true">Save as scenario…</button>
      <button class="quiet" :aria-disabled="!isMoved" @click="reset">Reset</button>
    </div>
    <div class="movers">
      <MoveSlider
        v-for="{ target, factor, hasChoice, scale, reading } in sliders"
        :key="factor"
        :label="FACTORS[factor].label"
        :scale
        :reading="lagging ? '' : reading"
        :model-value="sizeOn(shocks, target)"
        @update:model-value="shocks = withSize(shocks, target, $event)"
      >
        <TargetChooser v-if="hasChoice" v-model="chosen[factor]" :factor :names="legs" />
      </MoveSlider>
      <MoveSlider
        v-model="days"
        label="Time"
        :scale="timeScale"
        :reading="`→ ${longDate(addDays(request.valuationDate, days))}`"
      />
    </div>
    <ScenarioDialog v-if="saving" :start="scenario" :replaces="false" @close="saving = false" />
  </section>
</template>

<style scoped>
.sliders {
  flex: none;
  padding: 3px 12px 7px;
}
.sliders.moved {
  border-color: var(--tone);
}
h2 {
  flex: none;
}
.moved h2 {
  color: var(--tone);
}
.movers {
  display: grid;
  grid-template-columns: repeat(2, auto auto minmax(60px, 1fr) 50px 122px);
  gap: 4px 6px;
}
[aria-disabled='true'] {
  opacity: 0.5;
  cursor: default;
}
</style>
