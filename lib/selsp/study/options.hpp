#pragma once

#include "selsp/methods/options.hpp"
