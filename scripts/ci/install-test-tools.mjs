import { installSchemathesis } from '../../test/fuzz/install.js';
import { installSpark } from '../../test/spark/install.js';

installSchemathesis();
installSpark();
