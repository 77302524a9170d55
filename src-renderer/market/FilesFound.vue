<script setup lang="ts">
/** What each file was taken for. The model is the names given to the files that name no asset, in their order. */
import { computed } from 'vue';
import TextField from '../components/TextField.vue';
import type { FilesContents } from '../service/types.ts';
import { KIND_NAMES } from './sources.ts';

const { files } = defineProps<{ files: FilesContents['files'] }>();
const given = defineModel<string[]>({ required: true });
const unnamed = computed(() => files.filter(({ assetName }) => assetName !== undefined));
const names = computed(() => unnamed.value.map(({ assetName = '' }, i) => given.value.at(i) ?? assetName));
</script>

<template>
  <div class="panel scroll files" role="region" aria-label="Files" tabindex="0">
    <table class="figures inputs">
      <thead>
        <tr>
          <th class="text" scope="col">File</th>
          <th class="text" scope="col">Read as</th>
          <th v-if="unnamed.length > 0" class="text given" scope="col">Name, which the file does not give</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(file, i) in files" :key="i">
          <th class="truncate name" scope="row" :title="file.name">{{ file.name }}</th>
          <td class="text">{{ KIND_NAMES[file.kind] }}</td>
          <td v-if="unnamed.length > 0">
            <TextField
              v-if="unnamed.includes(file)"
              :model-value="names[unnamed.indexOf(file)]"
              hide-label
              :label="`Name in ${file.name}`"
              @update:model-value="given = names.with(unnamed.indexOf(file), $event)"
            />
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.files {
  height: max-content;
  max-height: 170px;
}
.name {
  max-width: 320px;
}
.given {
  width: 240px;
}
</style>
