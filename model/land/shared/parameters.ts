import { linear } from "../../core/parameter-spec.js";

export const DELAY_PARAMETERS = {
  runoff_delay_d: linear("Runoff delay", "d", 0, [0, 3], {
    limits: [0, 100],
    description:
      "The time that runoff takes to enter the channel. It stands for travel that a daily step cannot show, and for " +
      "rain gauges whose day starts in the morning. Leave it at 0 with records shorter than a day.",
    source: "suiden, after Yoshida 2.2.1.3",
  }),
};
