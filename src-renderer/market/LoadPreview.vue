<script setup lang="ts">
/** What was understood of some files, and what was fitted to them. */
import { computed } from 'vue';
import BadRows from '../components/BadRows.vue';
import type { FilesPreview } from '../service/types.ts';
import DividendsPreview from './DividendsPreview.vue';
import FilesFound from './FilesFound.vue';
import FitSummary from './FitSummary.vue';
import HistoryPreviewTable from './HistoryPreviewTable.vue';
import type { LoadChoices } from './load.ts';

const { preview } = defineProps<{ preview: Exclude<FilesPreview, { status: 'question' }>; pending: boolean }>();
const choices = defineModel<LoadChoices>({ required: true });
const patch = computed(() => (preview.status === 'fitted' ? preview.patch : { assets: [], fits: [] }));
</script>

<template>
  <FilesFound v-model="choices.givenNames" :files="preview.files" />
  <p v-if="preview.status === 'unfit'" class="notice tone-danger" role="alert">
    {{ preview.reason }} {{ preview.series.length > 1 ? 'To leave a name out, untick it below.' : '' }}
  </p>
  <BadRows :rows="preview.badRows" :count="preview.badRowCount" />
  <HistoryPreviewTable
    v-if="preview.series.length > 0"
    v-model="choices.names"
    :class="{ unsettled: pending }"
    :series="preview.series"
    :assets="patch.assets"
  />
  <FitSummary v-for="fit in patch.fits" :key="fit.kind" :fit :class="{ unsettled: pending }">
    <DividendsPreview v-if="fit.kind === 'dividends'" :assets="patch.assets" />
  </FitSummary>
</template>
