#include <urcu/list.h>

struct node {
  int id;
  struct cds_list_head link;
};
typedef struct cds_list_head head_t;
#define EACH(node, list) cds_list_for_each_entry(node, list, link)

#include "driver.h"

static void init(void) { CDS_INIT_LIST_HEAD(head); }

static struct node *entry(head_t *link) {
  return link == head ? NULL : cds_list_entry(link, struct node, link);
}

static void visit(struct node *node) {
  if (doomed(node)) cds_list_del(&node->link);
}

static void show_unlinked(void) { say(cds_list_empty(&element->link)); }

static struct node *first(void) { return cds_list_first_entry(head, struct node, link); }

static void apply(int line) {
  head_t *p, *q;
  n = element == NULL ? first() : element;
  switch (line) {
    ON(init, init())
    ON(empty, say(cds_list_empty(head)))
    ON(first, show(cds_list_empty(head) ? NULL : first()))
    ON(last, show(entry(head->prev)))
    ON(next, show(entry(element->link.next)))
    ON(previous, show(entry(element->link.prev)))
    ON(insert_head, cds_list_add(&fresh->link, head))
    ON(insert_tail, cds_list_add_tail(&fresh->link, head))
    ON(insert_after, cds_list_add(&fresh->link, &element->link))
    ON(insert_before, cds_list_add_tail(&fresh->link, &element->link))
    ON(remove, show(element); cds_list_del(&element->link))
    ON(remove_init, cds_list_del_init(&element->link); show_unlinked())
    ON(replace, cds_list_replace(&element->link, &fresh->link))
    ON(replace_init, cds_list_replace_init(&element->link, &fresh->link); show_unlinked())
    ON(move_to_front, cds_list_move(&element->link, head))
    ON(move_to_other, cds_list_move(&element->link, other))
    ON(move_after_anchor, cds_list_move(&element->link, &anchor->link))
    ON(splice_to_other, cds_list_splice(head, other); init())
    ON(splice_after_anchor, cds_list_splice(head, &anchor->link); init())
    ON(foreach, cds_list_for_each(p, head) show(entry(p)))
    ON(foreach, cds_list_for_each_entry(n, head, link) show(n))
    ON(foreach_reverse, cds_list_for_each_prev(p, head) show(entry(p)))
    ON(foreach_reverse, cds_list_for_each_entry_reverse(n, head, link) show(n))
    ON(foreach_safe, cds_list_for_each_safe(p, q, head) visit(entry(p)))
    ON(foreach_safe, cds_list_for_each_entry_safe(n, spare, head, link) visit(n))
    ON(foreach_from_safe, cds_list_for_each_entry_safe_from(n, spare, head, link) visit(n))
    ON(foreach_reverse_safe, cds_list_for_each_prev_safe(p, q, head) visit(entry(p)))
  }
}
