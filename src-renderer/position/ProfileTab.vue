<script setup lang="ts">
import { computed, ref } from 'vue';
import ChartPanel from '../charts/ChartPanel.vue';
import SelectField from '../components/SelectField.vue';
import type { OptionRequest } from '../service/types.ts';
import { panelOf } from './context.ts';
import { profilePicture, type ProfileMeasure } from './pictures/profile.ts';
import { useViewOrWhatIf } from './what-if/views.ts';

const { request } = defineProps<{ request: OptionRequest }>();
const chosen = ref(0);
const options = computed(() => request.terms.legs.map(({ name }, value) => ({ value, label: name })));

const profile = useViewOrWhatIf(
  () => request,
  () => ({ kind: 'profile', asset: Math.min(chosen.value, options.value.length - 1) }),
);
const chart = (measure: ProfileMeasure) =>
  panelOf(profile, (view, subject, palette, base) => profilePicture(view, measure, subject, palette, base));
const [price, delta, gamma] = [chart('price'), chart('delta'), chart('gamma')];
const { titled } = profile;
</script>

<template>
  <div v-if="options.length > 1" class="row">
    <SelectField v-model="chosen" label="Against the spot of" inline :options />
    <span class="hint">The other names stay where they are.</span>
  </div>
  <div class="panels">
    <ChartPanel :title="titled('Price')" explanation="Of one long option on one unit." v-bind="price" />
    <div class="stack fill">
      <ChartPanel
        :title="titled('Delta')"
        explanation="The shares of this name that one such option behaves like."
        v-bind="delta"
      />
      <ChartPanel
        :title="titled('Gamma')"
        explanation="The change in that delta when the spot rises by 1."
        v-bind="gamma"
      />
    </div>
  </div>
</template>
