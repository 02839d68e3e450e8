#include <urcu/hlist.h>

struct node {
  int id;
  struct cds_hlist_node link;
};
typedef struct cds_hlist_head head_t;
#define EACH(node, list) cds_hlist_for_each_entry_2(node, list, link)

#include "driver.h"

static void init(void) { CDS_INIT_HLIST_HEAD(head); }

static struct node *entry(struct cds_hlist_node *link) {
  return cds_hlist_entry_safe(link, struct node, link);
}

static void visit(struct node *node) {
  if (doomed(node)) cds_hlist_del(&node->link);
}

static void apply(int line) {
  struct cds_hlist_node *p, *q;
  switch (line) {
    ON(first, show(entry(head->next)))
    ON(next, show(entry(element->link.next)))
    ON(insert_head, cds_hlist_add_head(&fresh->link, head))
    ON(remove, show(element); cds_hlist_del(&element->link))
    ON(move_to_other, cds_hlist_del(&element->link); cds_hlist_add_head(&element->link, other))
    ON(foreach, cds_hlist_for_each(p, head) show(cds_hlist_entry(p, struct node, link)))
    ON(foreach, cds_hlist_for_each_entry(n, p, head, link) show(n))
    ON(foreach, cds_hlist_for_each_entry_2(n, head, link) show(n))
    ON(foreach_safe, cds_hlist_for_each_safe(p, q, head) visit(entry(p)))
    ON(foreach_safe, cds_hlist_for_each_entry_safe(n, p, q, head, link) visit(n))
    ON(foreach_safe, cds_hlist_for_each_entry_safe_2(n, spare, head, link) visit(n))
  }
}
