<script setup lang="ts">
import { computed } from 'vue';
import SelectField from '../components/SelectField.vue';
import { useNavigation } from './navigation.ts';
import { SCREENS } from './screens.ts';
import ValuationDate from './ValuationDate.vue';
import { useWorkspace, versionName } from './workspace.ts';

const workspace = useWorkspace();
const navigation = useNavigation();
const portfolios = computed(() => workspace.portfolios.map(({ id, name }) => ({ value: id, label: name })));
const calibrations = computed(() =>
  workspace.calibrations.map((calibration) => ({ value: calibration.id, label: versionName(calibration) })),
);
</script>

<template>
  <header class="row">
    <span class="row brand"
      ><img src="../icon.svg" alt="" width="20" height="20" /><span class="name">Frontfix</span></span
    >
    <nav class="tabs" aria-label="Screens">
      <button
        v-for="({ name, label }, i) in SCREENS"
        :key="name"
        :aria-current="navigation.screen === name ? 'page' : undefined"
        :aria-keyshortcuts="String(i + 1)"
        @click="navigation.screen = name"
      >
        {{ label }}
      </button>
    </nav>
    <SelectField
      class="push"
      label="Portfolio"
      inline
      :options="portfolios"
      :model-value="workspace.portfolio?.id ?? null"
      @update:model-value="(portfolioId) => workspace.choose({ portfolioId })"
    />
    <SelectField
      label="Calibration"
      inline
      :options="calibrations"
      :model-value="workspace.calibrationId"
      @update:model-value="(calibrationId) => workspace.choose({ calibrationId })"
    />
    <ValuationDate />
  </header>
</template>

<style scoped>
header.row {
  --select-width: 230px;
  gap: 14px;
  padding: 0 14px;
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}
.brand {
  font-size: 14px;
  font-weight: 700;
}
nav.tabs > button {
  height: 43px;
  padding: 0 8px;
}
/* The calibration's version matters more than the product's name. */
@media (width < 1360px) {
  .name {
    display: none;
  }
}
</style>
