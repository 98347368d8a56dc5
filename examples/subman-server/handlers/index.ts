import type { Handlers } from "livespec/subman";
import type { Core } from "../core/core.js";
import { rootHandlers } from "./root.js";
import { renameHandlers } from "./rename.js";
import { realmHandlers } from "./realm.js";
import { realmSubscriberHandlers } from "./realm-subscriber.js";
import { groupHandlers } from "./group.js";
import { serviceHandlers } from "./service.js";
import { serviceProfileHandlers } from "./service-profile.js";
import { serviceProfilePolicyHandlers } from "./service-profile-policy.js";
import { clientHandlers } from "./client.js";
import { clientPortHandlers } from "./client-port.js";
import { clientPortQinqHandlers } from "./client-port-qinq.js";
import { clientPortStagHandlers } from "./client-port-stag.js";
import { clientGroupHandlers } from "./clientGroup.js";
import { accessDeviceHandlers } from "./accessDevice.js";
import { accessDevicePortHandlers } from "./accessDevice-port.js";
import { accessDevicePortQinqHandlers } from "./accessDevice-port-qinq.js";
import { accessDevicePortStagHandlers } from "./accessDevice-port-stag.js";

export const handlersFor = (core: Core): Handlers => ({
  ...rootHandlers(core),
  ...renameHandlers(core),
  ...realmHandlers(core),
  ...realmSubscriberHandlers(core),
  ...groupHandlers(core),
  ...serviceHandlers(core),
  ...serviceProfileHandlers(core),
  ...serviceProfilePolicyHandlers(core),
  ...clientHandlers(core),
  ...clientPortHandlers(core),
  ...clientPortQinqHandlers(core),
  ...clientPortStagHandlers(core),
  ...clientGroupHandlers(core),
  ...accessDeviceHandlers(core),
  ...accessDevicePortHandlers(core),
  ...accessDevicePortQinqHandlers(core),
  ...accessDevicePortStagHandlers(core),
});
