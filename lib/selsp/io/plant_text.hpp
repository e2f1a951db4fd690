#pragma once

#include "selsp/formats/plant_text.hpp"
