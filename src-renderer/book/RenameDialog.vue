<script setup lang="ts">
/** For a name that the calibration has under another spelling. */
import { computed, ref } from 'vue';
import { counted } from '../../src-main/common/text.ts';
import ModalDialog from '../components/ModalDialog.vue';
import SelectField from '../components/SelectField.vue';
import { useForm } from '../forms/form.ts';
import { call } from '../service/connection.ts';
import { holds, renamed } from './names.ts';
import { useBook } from './store.ts';

const { missing } = defineProps<{ missing: string[]; known: string[] }>();
const emit = defineEmits<{ close: [] }>();
const book = useBook();
const from = ref(missing[0]);
const to = ref('');
const positions = computed(() => book.lines.map(({ position }) => position).filter((each) => holds(each, from.value)));
const optionsOf = (names: string[]) => names.map((name) => ({ value: name, label: name }));

const { busy, problem, submit, hintAt } = useForm({
  read: (reader) => ({ old: from.value, name: reader.text('name', to.value) }),
  async save({ old, name }) {
    const before = positions.value.map(({ id, terms }) => ({ id, terms }));
    const changes = before.map(({ id, terms }) => ({ id, terms: renamed(terms, old, name) }));
    await call('positions.updateAll', { changes });
    emit('close');
    book.changed(`Changed ${old} to ${name} in ${counted(changes.length, 'position')}.`, changes[0].id, () =>
      call('positions.updateAll', { changes: before }).then(([first]) => first),
    );
  },
});
</script>

<template>
  <ModalDialog title="Use another name" action="Change" :busy :problem @submit="submit" @close="emit('close')">
    <div class="pair">
      <SelectField v-model="from" label="In the book" :options="optionsOf(missing)" />
      <SelectField
        v-model="to"
        label="In the calibration"
        :options="[{ value: '', label: 'Choose a name' }, ...optionsOf(known)]"
        :problem="hintAt('name')"
      />
    </div>
    <p class="muted">
      This changes {{ counted(positions.length, 'position') }}. Strikes and weights stay as they are, so the two must be
      the same asset.
    </p>
  </ModalDialog>
</template>
