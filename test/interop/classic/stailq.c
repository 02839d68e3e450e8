#include <bsd/sys/queue.h>

struct node {
  int id;
  STAILQ_ENTRY(node) link;
};
typedef STAILQ_HEAD(head, node) head_t;
#define EACH(node, list) STAILQ_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { STAILQ_INIT(head); }

static void drop(struct node *member) { STAILQ_REMOVE(head, member, node, link); }

static void apply(int line) {
  n = element;
  switch (line) {
    ON(init, init())
    ON(empty, say(STAILQ_EMPTY(head)))
    ON(first, show(STAILQ_FIRST(head)))
    ON(last, show(STAILQ_LAST(head, node, link)))
    ON(next, show(STAILQ_NEXT(element, link)))
    ON(is_last, say(STAILQ_NEXT(element, link) == STAILQ_END(head)))
    ON(insert_head, STAILQ_INSERT_HEAD(head, fresh, link))
    ON(insert_tail, STAILQ_INSERT_TAIL(head, fresh, link))
    ON(insert_after, STAILQ_INSERT_AFTER(head, element, fresh, link))
    ON(remove, show(element); drop(element))
    ON(remove_head, show(STAILQ_FIRST(head)); STAILQ_REMOVE_HEAD(head, link))
    ON(remove_after, show(STAILQ_NEXT(element, link)); STAILQ_REMOVE_AFTER(head, element, link))
    ON(concat, STAILQ_CONCAT(head, other))
    ON(swap, STAILQ_SWAP(head, other, node))
    ON(foreach, STAILQ_FOREACH(n, head, link) show(n))
    ON(foreach_from, STAILQ_FOREACH_FROM(n, head, link) show(n))
    ON(foreach_safe, STAILQ_FOREACH_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
    ON(foreach_from_safe, STAILQ_FOREACH_FROM_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
  }
}
