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
import { subjectOf, type Valued } from './context.ts';
import ConvergenceTab from './ConvergenceTab.vue';
import MixTab from './MixTab.vue';
import OptionSummary from './OptionSummary.vue';
import OutlookNotice from './OutlookNotice.vue';
import PairChooser from './PairChooser.vue';
import ProfileTab from './ProfileTab.vue';
import SurfaceTab from './SurfaceTab.vue';
import { preferredTab, TABS, type TabName } from './tabs.ts';
import { useVerifications } from './verifications.ts';
import VerifyTab from './VerifyTab.vue';
import { provideWhatIf } from './what-if/state.ts';
import WhatIfGreeks from './what-if/WhatIfGreeks.vue';
import WhatIfSliders from './what-if/WhatIfSliders.vue';
import WhatIfSummary from './what-if/WhatIfSummary.vue';

const BOUNDARY_TABS: TabName[] = ['boundary', 'mix', 'surface', 'boundary-greeks'];
const WHAT_IF_TABS: TabName[] = ['boundary', 'profile', 'greeks'];

const { id, request } = defineProps<{ id: number; request: OptionRequest }>();

const { answer, problem, progress, pending, stale, run } = useLatest<OptionRequest, OptionValuation>(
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
const shown = computed((): Valued | null => {
  const { input, value } = answer.value ?? {};
  return input && value ? { valuation: value, terms: input.terms, subject: subjectOf(input) } : null;
});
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
    BOUNDARY_TABS.includes(tab.value) &&
    views.value.includes(tab.value === 'boundary' ? 'plane' : 'mix'),
);

const hasSliders = computed(() => shown.value !== null && WHAT_IF_TABS.includes(tab.value));
const { isShown: isWhatIf } = provideWhatIf(
  () => request,
  () => hasSliders.value,
);

const verifications = useVerifications();
function verify() {
  preferredTab.value = 'verify';
  void verifications.of(id).run(request);
}
</script>

<template>
  <EmptyState v-if="problem" class="panel" title="Not valued" :advice="problem">
    <button @click="run(request)">Try again</button>
  </EmptyState>
  <EmptyState v-else-if="!shown" class="panel" title="Valuing…">
    <progress :value="progress" aria-label="Valuation" />
  </EmptyState>
  <div v-else class="detail fill">
    <WhatIfSummary v-if="isWhatIf" :base="shown" :is-base-unsettled="pending" />
    <OptionSummary v-else :valued="shown" :stale :progress="pending ? progress : null">
      <button :disabled="verifications.of(id).pending.value" @click="verify">Verify</button>
    </OptionSummary>
    <TabStrip v-model="tab" label="Charts" :tabs>
      <WhatIfSliders v-if="hasSliders" :request />
      <PairChooser v-if="sliced" v-model="pair" :names :held="tab === 'boundary' ? 'spots' : 'shares of the value'" />
      <OutlookNotice
        v-if="BOUNDARY_TABS.includes(tab)"
        :outlook="shown.valuation.option.outlook"
        :unsettled="stale || shown.valuation.provisional"
      />
      <BoundaryTab v-if="tab === 'boundary'" :request :pair :views :none-today="!!shown.valuation.option.outlook" />
      <MixTab v-else-if="tab === 'mix'" :request :pair :views />
      <SurfaceTab v-else-if="tab === 'surface'" :request :pair />
      <BoundaryGreeksTab
        v-else-if="tab === 'boundary-greeks'"
        :valuation="shown.valuation"
        :subject="shown.subject"
        :request
        :pair
        :pending
      />
      <ProfileTab v-else-if="tab === 'profile'" :request />
      <WhatIfGreeks v-else-if="tab === 'greeks'" :base="shown" :pending />
      <VerifyTab v-else-if="tab === 'verify'" :id :request @verify="verify" />
      <CompareTab v-else-if="tab === 'compare'" :id :request />
      <ConvergenceTab v-else :result="shown.valuation.result" :pending />
    </TabStrip>
  </div>
</template>

<style scoped>
.detail :deep(.tone-what-if) {
  --tone: var(--series-3);
  --tone-wash: color-mix(in srgb, var(--series-3) 10%, var(--panel));
}
.detail {
  display: grid;
  grid-template: minmax(0, 1fr) / 290px minmax(0, 1fr);
  gap: 10px;
}
</style>
