<script setup lang="ts">
/** One option: its figures on the left, its charts in tabs on the right. */
import { computed, ref, watch } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import TabStrip from '../components/TabStrip.vue';
import { call } from '../service/connection.ts';
import { useLatest } from '../service/latest.ts';
import type { AssetPair, OptionRequest, OptionValuation } from '../service/types.ts';
import BoundaryGreeksTab from './BoundaryGreeksTab.vue';
import BoundaryTab from './BoundaryTab.vue';
import CompareTab from './comparison/CompareTab.vue';
import { subjectOf } from './context.ts';
import ConvergenceTab from './ConvergenceTab.vue';
import GreeksTab from './GreeksTab.vue';
import MixTab from './MixTab.vue';
import OptionSummary from './OptionSummary.vue';
import PairChooser from './PairChooser.vue';
import ProfileTab from './ProfileTab.vue';
import SurfaceTab from './SurfaceTab.vue';
import { preferredTab, TABS, type TabName } from './tabs.ts';
import { useVerifications } from './verifications.ts';
import VerifyTab from './VerifyTab.vue';

const SLICED_TABS: TabName[] = ['boundary', 'mix', 'surface', 'boundary-greeks'];

const { id, request } = defineProps<{ id: number; request: OptionRequest }>();

const { answer, problem, progress, pending, stale } = useLatest<OptionRequest, OptionValuation>(
  () => request,
  (input, signal, { show, report }) =>
    call('option.value', input, {
      signal,
      onEvent(event) {
        report(event.progress);
        if (event.provisional) show(event.provisional);
      },
    }),
);
/** The valuation on show, with the names and the date that it was made for. */
const shown = computed(() => answer.value && { valuation: answer.value.value, subject: subjectOf(answer.value.input) });
const views = computed(() => shown.value?.valuation.views ?? []);

const tabs = computed(() => TABS.filter(({ applies }) => shown.value && applies(shown.value.valuation)));
const tab = computed({
  get: () => (tabs.value.find(({ value }) => value === preferredTab.value) ?? tabs.value[0]).value,
  set: (name) => (preferredTab.value = name),
});

const names = computed(() => request.terms.legs.map(({ name }) => name));
const pair = ref<AssetPair>({ first: 0, second: 1 });
watch(
  () => names.value.length,
  () => (pair.value = { first: 0, second: 1 }),
);
const sliced = computed(
  () =>
    names.value.length > 2 &&
    SLICED_TABS.includes(tab.value) &&
    views.value.includes(tab.value === 'boundary' ? 'plane' : 'mix'),
);

const verifications = useVerifications();
function verify() {
  preferredTab.value = 'verify';
  void verifications.of(id).run(request);
}
</script>

<template>
  <EmptyState v-if="problem" class="panel" title="Not valued" :advice="problem" />
  <EmptyState v-else-if="!shown || !answer" class="panel" title="Valuing…">
    <progress :value="progress" aria-label="Valuation" />
  </EmptyState>
  <div v-else class="detail fill">
    <OptionSummary v-bind="shown" :terms="answer.input.terms" :stale :progress="pending ? progress : null">
      <button :disabled="verifications.of(id).pending.value" @click="verify">Verify</button>
    </OptionSummary>
    <TabStrip v-model="tab" label="Charts" :tabs>
      <PairChooser v-if="sliced" v-model="pair" :names :held="tab === 'boundary' ? 'spots' : 'shares of the value'" />
      <BoundaryTab v-if="tab === 'boundary'" :request :pair :views />
      <MixTab v-else-if="tab === 'mix'" :request :pair :views />
      <SurfaceTab v-else-if="tab === 'surface'" :request :pair />
      <BoundaryGreeksTab v-else-if="tab === 'boundary-greeks'" v-bind="shown" :request :pair :pending />
      <ProfileTab v-else-if="tab === 'profile'" :request />
      <GreeksTab v-else-if="tab === 'greeks'" v-bind="shown" :pending />
      <VerifyTab v-else-if="tab === 'verify'" :id :request @verify="verify" />
      <CompareTab v-else-if="tab === 'compare'" :id :request />
      <ConvergenceTab v-else :result="shown.valuation.result" :pending />
    </TabStrip>
  </div>
</template>

<style scoped>
.detail {
  display: grid;
  grid-template: minmax(0, 1fr) / 290px minmax(0, 1fr);
  gap: 10px;
}
</style>
