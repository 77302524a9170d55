<script setup lang="ts" generic="Value extends string">
/** Tabs over one panel, which the slot fills for the chosen tab. */
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui';

defineProps<{ label: string; tabs: readonly { value: Value; label: string }[] }>();
const chosen = defineModel<Value>({ required: true });
</script>

<template>
  <TabsRoot v-model="chosen" class="stack">
    <TabsList class="tabs strip" :aria-label="label">
      <TabsTrigger v-for="tab in tabs" :key="tab.value" :value="tab.value">{{ tab.label }}</TabsTrigger>
    </TabsList>
    <TabsContent :key="chosen" :value="chosen" class="stack fill"><slot /></TabsContent>
  </TabsRoot>
</template>

<style scoped>
.strip {
  border-bottom: 1px solid var(--line);
}
</style>
