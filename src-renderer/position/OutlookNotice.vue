<script setup lang="ts">
/** Why the charts below have no boundary today, and when they next have one. */
import { computed } from 'vue';
import { captionOf } from '../../src-main/common/dates.ts';
import type { Outlook } from '../service/types.ts';
import { useWhatIf } from './what-if/state.ts';

const { outlook } = defineProps<{ outlook: Outlook | null | undefined; unsettled: boolean }>();
const { isShown, shown, lagging } = useWhatIf();

const moved = computed(() => (isShown.value ? shown.value : null));
const said = computed(() => (moved.value ? moved.value.valuation?.option.outlook : outlook));
</script>

<template>
  <p v-if="said" class="notice tone-info outlook" :class="{ unsettled: moved ? lagging : unsettled }" role="note">
    <strong>{{ moved ? 'No boundary then.' : 'No boundary today.' }}</strong>
    {{ captionOf(said) }} {{ said.reason }}
  </p>
</template>

<style scoped>
.outlook {
  flex: none;
  padding-block: 3px;
  font-size: 12px;
}
</style>
