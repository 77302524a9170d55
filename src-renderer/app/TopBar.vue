<script setup lang="ts">
import { computed } from 'vue';
import SelectField from '../components/SelectField.vue';
import { useNavigation } from '../state/navigation.ts';
import { SCREENS } from './screens.ts';
import ValuationDate from './ValuationDate.vue';
import { useWorkspace, versionName } from '../state/workspace.ts';

/** In characters. The list cuts a longer name short, so its version goes first. */
const LONGEST_WHOLE_NAME = 25;

const workspace = useWorkspace();
const navigation = useNavigation();
const portfolios = computed(() => workspace.portfolios.map(({ id, name }) => ({ value: id, label: name })));
const calibrations = computed(() =>
  workspace.calibrations.map(({ id, name, version }) => ({
    value: id,
    label: name.length > LONGEST_WHOLE_NAME ? `v${version} · ${name}` : versionName({ name, version }),
  })),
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
      data-key="p"
      inline
      :options="portfolios"
      :model-value="workspace.portfolio?.id ?? null"
      @update:model-value="(portfolioId) => workspace.choose({ portfolioId })"
    />
    <SelectField
      label="Calibration"
      data-key="c"
      inline
      :options="calibrations"
      :model-value="workspace.calibrationId"
      @update:model-value="(calibrationId) => workspace.choose({ calibrationId })"
    />
    <ValuationDate data-key="v" />
  </header>
</template>

<style scoped>
header.row {
  --select-width: max(230px, 18vw);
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
