// `model/` holds the state and talks to the server; `view/` shows the state and takes input.

import { startAnalysis } from './model/analysis.js';
import { startFrames } from './model/frames.js';
import { startHints } from './model/hints.js';
import { startStepper } from './model/stepper.js';
import { mountAddress } from './view/address.js';
import { mountCost } from './view/cost.js';
import { mountDiagram } from './view/diagram.js';
import { mountExplanation } from './view/explanation.js';
import { mountFrame } from './view/frame.js';
import { mountHeader } from './view/header.js';
import { mountPattern } from './view/pattern.js';
import { mountResult } from './view/result.js';
import { mountStrings } from './view/strings.js';
import { mountTransport } from './view/transport.js';

startAnalysis();
startFrames();
startHints();
startStepper();

mountHeader();
mountPattern();
mountStrings();
mountResult();
mountCost();
mountTransport();
mountFrame();
mountDiagram();
mountExplanation();
mountAddress();
