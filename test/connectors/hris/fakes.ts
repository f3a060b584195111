import { FakeAdp } from "../adp/fake-adp.js";
import { FakeBambooHr } from "../bamboohr/fake-bamboohr.js";
import { FakeGusto } from "../gusto/fake-gusto.js";
import { FakeWorkday } from "../workday/fake-workday.js";

export const FAKES = { bamboohr: FakeBambooHr, gusto: FakeGusto, adp: FakeAdp, workday: FakeWorkday };
