<script setup lang="ts">
/** What the reader must know before using some figures: notices, and the positions that are not in them. */
import { counted } from '../../src-main/common/text.ts';
import NoticeList from '../components/NoticeList.vue';
import type { LeftOut } from '../service/types.ts';
import { detailOf } from './terms-text.ts';

const MOST_LISTED = 100;

defineProps<{ notices: string[]; leftOut: LeftOut[] }>();
</script>

<template>
  <NoticeList :notices tone="info" />
  <details v-if="leftOut.length > 0" class="notice tone-warning">
    <summary>These figures leave out {{ counted(leftOut.length, 'position') }}.</summary>
    <div class="scroll reasons" tabindex="0">
      <p v-for="({ position, reason }, i) in leftOut.slice(0, MOST_LISTED)" :key="i">
        <strong>{{ detailOf(position) }}:</strong> {{ reason }}
      </p>
      <p v-if="leftOut.length > MOST_LISTED">And {{ leftOut.length - MOST_LISTED }} more.</p>
    </div>
  </details>
</template>

<style scoped>
.reasons {
  max-height: 110px;
}
</style>
