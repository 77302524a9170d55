/** A long table shows its largest lines first, and more when asked, so that a large book does not stall the page. */
import { computed, ref } from 'vue';

const PAGE = 200;

export function usePaging<Item>(items: () => Item[], sizeOf: (item: Item) => number) {
  const limit = ref(PAGE);
  const ordered = computed(() => {
    const all = items();
    if (all.length <= PAGE) return all;
    return all
      .map((item) => ({ item, size: sizeOf(item) }))
      .sort((a, b) => b.size - a.size)
      .map(({ item }) => item);
  });
  return {
    shown: computed(() => ordered.value.slice(0, limit.value)),
    hidden: computed(() => Math.max(ordered.value.length - limit.value, 0)),
    showMore: () => (limit.value *= 2),
  };
}
