import { send } from "../api.js";
import { html } from "../dom.js";
import { t } from "../language.js";
import { listRow, pagedList, rowButton } from "../people/list.js";
import { resetButton } from "../people/secret.js";
import { when } from "../widgets.js";

const list = pagedList("people", "/people/", row);
await list();

/** @param {Account} person */
function row(person) {
  const { id, username, last_login, active, site_admin } = person;
  return listRow(
    username,
    last_login ? t("Last signed in {time}", { time: when(last_login) }) : t("Never signed in"),
    site_admin && html("span", { class: "badge done" }, t("Site admin")),
    !active && html("span", { class: "badge" }, t("Deactivated")),
    ...(id === Number(document.body.dataset.user) ? [] : controls(person)),
  );
}

/** @param {Account} person */
function controls({ id, username, active, site_admin }) {
  const path = `/people/${id}/`;
  /** @type {(text: string, change: Partial<Account>, question?: string) => HTMLElement} */
  const button = (text, change, question) =>
    rowButton(text, async () => {
      if (question && !confirm(question)) return;
      await send("PATCH", path, change);
      await list();
    });
  if (!active) return [button(t("Reactivate"), { active: true })];
  return [
    site_admin
      ? button(t("Remove as site admin"), { site_admin: false })
      : button(
          t("Make site admin"),
          { site_admin: true },
          t("Let {username} create projects and manage every account?", { username }),
        ),
    resetButton(path, username),
    button(
      t("Deactivate"),
      { active: false },
      t("Deactivate {username}? Their sessions and tokens end, and their work stays.", {
        username,
      }),
    ),
  ];
}
