#include <bsd/sys/queue.h>

struct node {
  int id;
  LIST_ENTRY(node) link;
};
typedef LIST_HEAD(head, node) head_t;
#define EACH(node, list) LIST_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { LIST_INIT(head); }

static void drop(struct node *node) { LIST_REMOVE(node, link); }

static void apply(int line) {
  n = element;
  switch (line) {
    ON(init, init())
    ON(empty, say(LIST_EMPTY(head)))
    ON(first, show(LIST_FIRST(head)))
    ON(next, show(LIST_NEXT(element, link)))
    ON(previous, show(LIST_PREV(element, head, node, link)))
    ON(is_last, say(LIST_NEXT(element, link) == LIST_END(head)))
    ON(insert_head, LIST_INSERT_HEAD(head, fresh, link))
    ON(insert_before, LIST_INSERT_BEFORE(element, fresh, link))
    ON(insert_after, LIST_INSERT_AFTER(element, fresh, link))
    ON(remove, show(element); drop(element))
    ON(concat, LIST_CONCAT(head, other, node, link))
    ON(swap, LIST_SWAP(head, other, node, link))
    ON(foreach, LIST_FOREACH(n, head, link) show(n))
    ON(foreach_from, LIST_FOREACH_FROM(n, head, link) show(n))
    ON(foreach_safe, LIST_FOREACH_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
    ON(foreach_from_safe, LIST_FOREACH_FROM_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
  }
}
