<script setup lang="ts">
/** The backups, each with what it holds and a button that restores it. */
import { shallowRef } from 'vue';
import { dateAndTime } from '../../src-main/common/dates.ts';
import { fixed } from '../../src-main/common/numbers.ts';
import { call } from '../service/connection.ts';
import type { Backup, BackupReason } from '../service/types.ts';
import ReplaceDialog from './ReplaceDialog.vue';

const REASONS: Record<BackupReason, string> = {
  manual: 'By hand',
  daily: 'Daily',
  'before-upgrade': 'Before an upgrade',
  'before-restore': 'Before a restore',
  'before-import': 'Before a workspace import',
  'before-reset': 'Before starting afresh',
};
const COUNTS = { portfolios: 'Portfolios', positions: 'Positions', calibrations: 'Calibrations', runs: 'Saved runs' };

defineProps<{ backups: Backup[] }>();
const chosen = shallowRef<Backup | null>(null);
const restoring = (id: string) => () => call('backups.restore', { id });
</script>

<template>
  <div class="panel scroll" role="region" aria-label="List of backups" tabindex="0">
    <table class="figures">
      <thead>
        <tr>
          <th class="text" scope="col">Taken</th>
          <th class="text" scope="col">Why</th>
          <th v-for="label in COUNTS" :key="label" scope="col">{{ label }}</th>
          <th scope="col">Size (MB)</th>
          <th scope="col"><span class="visually-hidden">Restore</span></th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="backup in backups" :key="backup.id">
          <th scope="row" :title="backup.id">{{ dateAndTime(backup.createdAt) }}</th>
          <td class="text">{{ REASONS[backup.reason] }}</td>
          <td v-for="(_, key) in COUNTS" :key>{{ fixed(backup.contents?.[key], 0) }}</td>
          <td>{{ fixed(backup.bytes / 1e6, 2) }}</td>
          <td>
            <button
              v-if="backup.contents"
              type="button"
              class="quiet"
              :aria-label="`Restore the backup of ${dateAndTime(backup.createdAt)} (${REASONS[backup.reason]})`"
              @click="chosen = backup"
            >
              Restore…
            </button>
            <span v-else class="badge tone-danger">Cannot be read</span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <ReplaceDialog
    v-if="chosen"
    title="Restore this backup?"
    action="Restore"
    :source="`the backup of ${dateAndTime(chosen.createdAt)}`"
    :contents="chosen.contents"
    :replace="restoring(chosen.id)"
    @close="chosen = null"
  />
</template>
