/** The choice of a pretrained encoder, with what each costs and gains. */

import { get, send } from "../api.js";
import { byId, fill, html } from "../dom.js";
import { t } from "../language.js";
import { toast } from "../toast.js";

/** @param {EncoderMeasures | null} measures */
export function costs(measures) {
  if (!measures) return t("Not measured. Train with it, and compare the scores.");
  const { raw_las, download_mb, memory_mb, training_minutes } = measures;
  return [
    t("{las} of 100 words right from raw text", { las: raw_las }),
    download_mb
      ? t("{n} MB to download", { n: download_mb.toLocaleString("en") })
      : t("no download"),
    t("{n} MB of memory", { n: memory_mb.toLocaleString("en") }),
    t("about {n} min to train", { n: training_minutes }),
  ].join(" · ");
}

/** @param {boolean} mayManage */
export async function showEncoderChoice(mayManage) {
  /** @type {Encoders & {chosen: string}} */
  const { encoders, installed, chosen } = await get("encoder/");
  byId("not-installed").hidden = installed;
  /** @param {Encoder} encoder */
  const option = ({ name, allowed, recommended, measures }) => {
    const change = async () => {
      try {
        await send("PUT", "encoder/", { chosen: name });
      } catch (error) {
        await showEncoderChoice(mayManage);
        throw error;
      }
      toast(t("Saved. It applies from the next training."));
    };
    const [checked, disabled] = [name === chosen, !mayManage || !allowed];
    return html(
      "label",
      { class: "choice stacked" },
      html("input", { type: "radio", name: "encoder", checked, disabled, change }),
      html(
        "strong",
        {},
        `${name || t("No encoder")} `,
        recommended && html("span", { class: "badge done" }, t("Recommended")),
        !allowed && html("span", { class: "badge warning" }, t("Forbidden")),
      ),
      html("span", { class: "muted small" }, costs(measures)),
    );
  };
  fill(byId("encoders"), ...encoders.map(option));
}

/**
 * Say so if the model in use lacks its encoder.
 * @param {StoredModel | undefined} model
 */
export async function showEncoderStatus(model) {
  const { message } = model?.encoder ? await get("encoder/status/") : { message: null };
  fill(byId("encoder-status"), message).hidden = !message;
}
