// These share one store. The browser's come first, while its clock is still the real one.
import "./support"
import "./account-page"
import "./following"
import "./events"
