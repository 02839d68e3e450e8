// Each column is a list, and each card an element. The page only draws what Watch sends, so its own
// edits and everyone else's take the same way.
const SERVER = new URLSearchParams(location.search).get('server') ?? 'http://localhost:7470';
const COLUMNS = ['todo', 'doing', 'done'];

const $ = (selector) => document.querySelector(selector);

async function call(method, path, body) {
  try {
    const response = await fetch(`${SERVER}/v1/${path}`, { method, body: JSON.stringify(body) });
    $('#problem').textContent = response.ok ? '' : (await response.json()).detail;
    return response.ok;
  } catch {
    $('#problem').textContent = `${SERVER} does not answer, or does not allow ${location.origin}.`;
    return false;
  }
}

function cardOf({ handle, value }) {
  const card = $('template').content.firstElementChild.cloneNode(true);
  card.dataset.handle = handle;
  card.querySelector('span').textContent = value;
  card.querySelector('button').onclick = () => call('DELETE', `elements/${handle}`);
  card.ondragstart = (event) => event.dataTransfer.setData('application/x-card', handle);
  return card;
}

// A message is applied in one go, so a card that moves is never on two columns, or on none.
function apply({ reset, changes }) {
  if (reset) for (const list of COLUMNS) $(`#${list} ol`).replaceChildren();
  for (const { list, index, removed, elements, length } of changes) {
    const column = $(`#${list} ol`);
    for (let count = 0; count < removed; count++) column.children[index].remove();
    const next = column.children[index] ?? null;
    for (const element of elements) column.insertBefore(cardOf(element), next);
    $(`#${list} h2 span`).textContent = length;
  }
}

function watch() {
  const query = COLUMNS.map((list) => `lists=${list}`).join('&');
  const events = new EventSource(`${SERVER}/v1/watch?${query}&limit=1000`);
  const show = (state) => ($('#connection').className = $('#connection').value = state);
  // An EventSource gives up after a refusal, such as that of a server that is starting.
  const reconnect = () => {
    show('Reconnecting');
    events.close();
    setTimeout(watch, 1000);
  };
  events.onerror = reconnect;
  events.onmessage = ({ data }) => {
    const message = JSON.parse(data);
    if (message.error) return reconnect();
    apply(message);
    show('Live');
  };
}

for (const list of COLUMNS) {
  const section = $(`#${list}`);
  section.ondragover = (event) => event.preventDefault();
  section.ondrop = (event) => {
    event.preventDefault();
    const handle = event.dataTransfer.getData('application/x-card');
    const next = [...section.querySelectorAll('li')].find((card) => {
      const { top, height } = card.getBoundingClientRect();
      return card.dataset.handle !== handle && event.clientY < top + height / 2;
    });
    // A neighbour, unlike an index, still means the same place after someone else's edit.
    const to = next ? { before: { handle: next.dataset.handle } } : { end: 'back' };
    if (handle) call('POST', `lists/${list}/move`, { element: { handle }, to });
  };
}

$('form').onsubmit = async (event) => {
  event.preventDefault();
  if (await call('POST', 'lists/todo/insert', { values: [$('input').value] })) $('form').reset();
};

watch();
