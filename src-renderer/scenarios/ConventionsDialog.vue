<script setup lang="ts">
import ModalDialog from '../components/ModalDialog.vue';

const CONVENTIONS = {
  Order: 'What-if trades are done at today’s value. Then the shocks strike, in order. Then the days pass.',
  'P&L':
    'Value plus cash, less the value in the base. Both values use the same settings, so a scenario that changes nothing gives exactly 0. A P&L within its numerical error is shown as ≈ 0.',
  Spots:
    'As days pass they stand still, but drop by each cash dividend on its ex-date. Dividend amounts are not shocked.',
  Shares:
    'The holder is paid each cash dividend, and a short pays it. A continuous yield neither lowers the spot nor pays cash.',
  Expiry:
    'An option that expires on the way pays its intrinsic value in cash, at the spots of its last day. It leaves no shares behind.',
  'Early exercise':
    'An American is exercised on the eve of an ex-date, and a Bermudan on a date that passes, if that is optimal, whether long or short. Otherwise options are held.',
  Cash: 'It earns no interest, and positions cost nothing to finance.',
  'Curves and skews':
    'A shock moves every step of a curve. Curves, dividends and skews stay tied to their dates and spot levels.',
  Failures: 'A position that cannot be valued in one scenario is left out of all of them, and of the base.',
};
</script>

<template>
  <ModalDialog title="Conventions" :width="680">
    <dl>
      <template v-for="(text, subject) in CONVENTIONS" :key="subject">
        <dt>{{ subject }}</dt>
        <dd>{{ text }}</dd>
      </template>
    </dl>
  </ModalDialog>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: auto 1fr;
  gap: 8px 16px;
}
dt {
  font-weight: 600;
}
</style>
