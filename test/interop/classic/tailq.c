#include <bsd/sys/queue.h>

struct node {
  int id;
  TAILQ_ENTRY(node) link;
};
typedef TAILQ_HEAD(head, node) head_t;
#define EACH(node, list) TAILQ_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { TAILQ_INIT(head); }

static void drop(struct node *node) { TAILQ_REMOVE(head, node, link); }

static void reverse_safe(void) {
  TAILQ_FOREACH_REVERSE_SAFE(n, head, head, link, spare) if (doomed(n)) drop(n);
}

static void reverse_from_safe(void) {
  TAILQ_FOREACH_REVERSE_FROM_SAFE(n, head, head, link, spare) if (doomed(n)) drop(n);
}

static void apply(int line) {
  n = element;
  switch (line) {
    ON(init, init())
    ON(empty, say(TAILQ_EMPTY(head)))
    ON(first, show(TAILQ_FIRST(head)))
    ON(last, show(TAILQ_LAST(head, head)))
    ON(last, show(TAILQ_LAST_FAST(head, node, link)))
    ON(next, show(TAILQ_NEXT(element, link)))
    ON(previous, show(TAILQ_PREV(element, head, link)))
    ON(previous, show(TAILQ_PREV_FAST(element, head, node, link)))
    ON(is_last, say(TAILQ_NEXT(element, link) == TAILQ_END(head)))
    ON(insert_head, TAILQ_INSERT_HEAD(head, fresh, link))
    ON(insert_tail, TAILQ_INSERT_TAIL(head, fresh, link))
    ON(insert_before, TAILQ_INSERT_BEFORE(element, fresh, link))
    ON(insert_after, TAILQ_INSERT_AFTER(head, element, fresh, link))
    ON(remove, show(element); drop(element))
    ON(concat, TAILQ_CONCAT(head, other, link))
    ON(swap, TAILQ_SWAP(head, other, node, link))
    ON(foreach, TAILQ_FOREACH(n, head, link) show(n))
    ON(foreach_from, TAILQ_FOREACH_FROM(n, head, link) show(n))
    ON(foreach_safe, TAILQ_FOREACH_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
    ON(foreach_from_safe, TAILQ_FOREACH_FROM_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
    ON(foreach_reverse, TAILQ_FOREACH_REVERSE(n, head, head, link) show(n))
    ON(foreach_reverse_from, TAILQ_FOREACH_REVERSE_FROM(n, head, head, link) show(n))
    ON(foreach_reverse_safe, reverse_safe())
    ON(foreach_reverse_from_safe, reverse_from_safe())
  }
}
