/** `NODE_OPTIONS="--require ownkey/angular" ng build` */
import { joinAngular } from "../bundlers/angular";

joinAngular();
