<script setup lang="ts">
import { computed, ref } from 'vue';
import ChartPanel from '../charts/ChartPanel.vue';
import SelectField from '../components/SelectField.vue';
import type { OptionRequest } from '../service/types.ts';
import { useView } from './context.ts';
import { profilePicture, type ProfileMeasure } from './pictures/profile.ts';

const { request } = defineProps<{ request: OptionRequest }>();
const chosen = ref(0);
const options = computed(() => request.terms.legs.map(({ name }, value) => ({ value, label: name })));

const profile = useView(
  () => request,
  () => ({ kind: 'profile', asset: Math.min(chosen.value, options.value.length - 1) }),
);
const panelOf = (measure: ProfileMeasure) =>
  profile.panel((view, subject, palette) => profilePicture(view, measure, subject, palette));
const [price, delta, gamma] = [panelOf('price'), panelOf('delta'), panelOf('gamma')];
</script>

<template>
  <div v-if="options.length > 1" class="row">
    <SelectField v-model="chosen" label="Against the spot of" inline :options />
    <span class="hint">The other names stay at today’s spots.</span>
  </div>
  <div class="panels">
    <ChartPanel title="Price" explanation="Of one long option on one unit, today." v-bind="price" />
    <div class="stack fill">
      <ChartPanel
        title="Delta"
        explanation="The shares of this name that one such option behaves like."
        v-bind="delta"
      />
      <ChartPanel title="Gamma" explanation="The change in that delta when the spot rises by 1." v-bind="gamma" />
    </div>
  </div>
</template>
