// `model/` holds the state and talks to the server; `view/` shows the state and takes input.

import { startAnalysis } from './model/analysis.js';
import { startComparison } from './model/comparison.js';
import { startFrames } from './model/frames.js';
import { startGrowth } from './model/growth.js';
import { startHints } from './model/hints.js';
import { startLines } from './model/lines.js';
import { startReplacing } from './model/replacing.js';
import { startStepper } from './model/stepper.js';
import { mountAddress } from './view/address.js';
import { mountComparison } from './view/comparison.js';
import { mountCost } from './view/cost.js';
import { mountDiagram } from './view/diagram.js';
import { mountExplanation } from './view/explanation.js';
import { mountExporting } from './view/exporting.js';
import { mountFrame } from './view/frame.js';
import { mountGrowth } from './view/growth.js';
import { mountHeader } from './view/header.js';
import { mountLines } from './view/lines.js';
import { mountOptions } from './view/options.js';
import { focusPattern, mountPattern } from './view/pattern.js';
import { mountReference } from './view/reference.js';
import { mountReplacing } from './view/replacing.js';
import { mountResult } from './view/result.js';
import { mountStrings } from './view/strings.js';
import { mountTransport } from './view/transport.js';

// First, so that nothing is asked or drawn for a workspace that is about to be replaced.
const isExample = await mountAddress();

startAnalysis();
startLines();
startFrames();
startHints();
startStepper();
startGrowth();
startComparison();
startReplacing();

mountHeader();
mountOptions();
mountPattern();
mountGrowth();
mountComparison();
mountStrings();
mountReplacing();
mountReference();
mountLines();
mountResult();
mountCost();
mountTransport();
mountFrame();
mountDiagram();
mountExplanation();
mountExporting();

// The example is selected, so that typing or pasting replaces it.
focusPattern({ selectsAll: isExample });
