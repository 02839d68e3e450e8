#include <bsd/sys/queue.h>

struct node {
  int id;
  SLIST_ENTRY(node) link;
};
typedef SLIST_HEAD(head, node) head_t;
#define EACH(node, list) SLIST_FOREACH(node, list, link)

#include "driver.h"

static void init(void) { SLIST_INIT(head); }

static void drop(struct node *member) { SLIST_REMOVE(head, member, node, link); }

static void remove_by_prevptr(void) {
  struct node **place;
  SLIST_FOREACH_PREVPTR(n, place, head, link) if (n == element) break;
  SLIST_REMOVE_PREVPTR(place, n, link);
}

static void apply(int line) {
  n = element;
  switch (line) {
    ON(init, init())
    ON(empty, say(SLIST_EMPTY(head)))
    ON(first, show(SLIST_FIRST(head)))
    ON(next, show(SLIST_NEXT(element, link)))
    ON(is_last, say(SLIST_NEXT(element, link) == SLIST_END(head)))
    ON(insert_head, SLIST_INSERT_HEAD(head, fresh, link))
    ON(insert_after, SLIST_INSERT_AFTER(element, fresh, link))
    ON(remove, show(element); drop(element))
    ON(remove, show(element); remove_by_prevptr())
    ON(remove_head, show(SLIST_FIRST(head)); SLIST_REMOVE_HEAD(head, link))
    ON(remove_after, show(SLIST_NEXT(element, link)); SLIST_REMOVE_AFTER(element, link))
    ON(concat, SLIST_CONCAT(head, other, node, link))
    ON(swap, SLIST_SWAP(head, other, node))
    ON(foreach, SLIST_FOREACH(n, head, link) show(n))
    ON(foreach_from, SLIST_FOREACH_FROM(n, head, link) show(n))
    ON(foreach_safe, SLIST_FOREACH_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
    ON(foreach_from_safe, SLIST_FOREACH_FROM_SAFE(n, head, link, spare) if (doomed(n)) drop(n))
  }
}
