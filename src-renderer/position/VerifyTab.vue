<script setup lang="ts">
import { computed } from 'vue';
import EmptyState from '../components/EmptyState.vue';
import type { OptionRequest } from '../service/types.ts';
import { subjectOf } from './context.ts';
import VerificationResult from './VerificationResult.vue';
import { useVerifications } from './verifications.ts';

const ABOUT =
  'Follows the computed boundary and hedge on fresh simulated paths. That bounds the price from both sides, and shows what hedging and early exercise would be like.';

const { id, request } = defineProps<{ id: number; request: OptionRequest }>();
const emit = defineEmits<{ verify: [] }>();
const { answer, pending, problem, progress, cancel } = useVerifications().of(id);
const stale = computed(() => JSON.stringify(answer.value?.input) !== JSON.stringify(request));
</script>

<template>
  <EmptyState v-if="pending" class="panel" title="Verifying…" :advice="ABOUT">
    <progress :value="progress" aria-label="Verification" />
    <button @click="cancel">Cancel</button>
  </EmptyState>
  <template v-else-if="answer">
    <div v-if="stale" class="notice tone-warning row">
      <p><strong>Stale.</strong> The position, the calibration or the date has changed since this verification.</p>
      <button class="push" @click="emit('verify')">Verify again</button>
    </div>
    <VerificationResult :result="answer.value" :subject="subjectOf(answer.input)" :stale />
  </template>
  <EmptyState
    v-else
    class="panel"
    :title="problem ? 'It could not be verified' : 'Not verified yet'"
    :advice="problem ?? ABOUT"
  >
    <button class="primary" @click="emit('verify')">Verify this price</button>
  </EmptyState>
</template>
